<?xml version="1.0" encoding="UTF-8"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <meta><unit>MBITPERSEC</unit></meta>
 <networkStructure>
  <nodes coordinatesType="geographical">
   <node id="Zürich"><coordinates><x>8.54</x><y>47.37</y></coordinates></node>
   <node id="Genève"><coordinates><x>6.14</x><y>46.2</y></coordinates></node>
   <node id="Basel"><coordinates><x>7.59</x><y>47.56</y></coordinates></node>
   <node id="Lugano"><coordinates><x>8.95</x><y>46.0</y></coordinates></node>
  </nodes>
  <links>
   <link id="L0">
    <source>Zürich</source><target>Genève</target>
    <preInstalledModule><capacity>2488.32</capacity></preInstalledModule>
   </link>
   <link id="L1">
    <source>Zürich</source><target>Basel</target>
    <preInstalledModule><capacity>10000</capacity></preInstalledModule>
   </link>
   <link id="L2">
    <source>Genève</source><target>Basel</target>
    <preInstalledModule><capacity>622.08</capacity></preInstalledModule>
   </link>
   <link id="L3">
    <source>Zürich</source><target>Lugano</target>
    <preInstalledModule><capacity>155.52</capacity></preInstalledModule>
   </link>
   <link id="L4">
    <source>Genève</source><target>Lugano</target>
    <additionalModules>
     <addModule><capacity>100</capacity></addModule>
     <addModule><capacity>1000</capacity></addModule>
    </additionalModules>
   </link>
  </links>
 </networkStructure>
 <demands>
  <demand id="D0">
   <source>Zürich</source><target>Genève</target><demandValue>1200.5</demandValue>
  </demand>
  <demand id="D1">
   <source>Genève</source><target>Zürich</target><demandValue>300</demandValue>
  </demand>
  <demand id="D2">
   <source>Basel</source><target>Lugano</target><demandValue>45.25</demandValue>
  </demand>
  <demand id="D3">
   <source>Lugano</source><target>Zürich</target><demandValue>12</demandValue>
  </demand>
 </demands>
</network>
