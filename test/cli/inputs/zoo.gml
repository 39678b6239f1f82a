graph [
  label "Four cities"
  node [
    id 0
    label "Zürich"
    Longitude 8.54
    Latitude 47.37
  ]
  node [
    id 1
    label "Genève"
    Longitude 6.14
    Latitude 46.2
  ]
  node [
    id 2
    label "Basel"
    Longitude 7.59
    Latitude 47.56
  ]
  node [
    id 3
    label "Lugano"
    Longitude 8.95
    Latitude 46.0
  ]
  edge [
    source 0
    target 1
    LinkLabel "OC-48c"
  ]
  edge [
    source 0
    target 2
    LinkSpeedRaw 10000000000.0
  ]
  edge [
    source 1
    target 2
    LinkLabel "STM-4"
  ]
  edge [
    source 0
    target 3
    LinkLabel "155.52 Mbps"
  ]
  edge [
    source 1
    target 3
    LinkSpeedRaw 1000000000.0
  ]
]
