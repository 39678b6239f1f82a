// SPDX-License-Identifier: GPL-2.0-only

// Fluid traffic on a ring with chords, while a link fails and a relay stops.
//
// Every node sends to the one opposite. The program prints the load of the busiest link.

#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/multipath-te-module.h"
#include "ns3/point-to-point-module.h"

#include <iostream>
#include <map>

using namespace ns3;

/// The highest utilisation that any monitor has measured, by period.
static std::map<uint32_t, float> g_busiest;

static void
NoteLink(uint32_t link, const te::LinkReport& report)
{
    g_busiest[report.period] = std::max(g_busiest[report.period], report.utilization);
}

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);

    constexpr uint32_t SIZE = 7;
    NodeContainer nodes;
    nodes.Create(SIZE);
    InternetStackHelper().Install(nodes);
    PointToPointHelper links;
    links.SetDeviceAttribute("DataRate", StringValue("10Gbps"));
    links.SetChannelAttribute("Delay", StringValue("2ms"));
    Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.252");
    for (uint32_t i = 0; i < 2 * SIZE; ++i)
    {
        const uint32_t step = 1 + i / SIZE;
        addresses.Assign(links.Install(nodes.Get(i % SIZE), nodes.Get((i + step) % SIZE)));
        addresses.NewNetwork();
    }
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();

    MultipathHelper multipath;
    multipath.SetController("ns3::MeasuredSlopeRouting");
    multipath.SetCost("max-utilization");
    multipath.AddRelays(nodes);
    Ptr<OverlayNetwork> network = multipath.GetNetwork();
    for (uint32_t i = 0; i < SIZE; ++i)
    {
        Ptr<Node> opposite = nodes.Get((i + SIZE / 2) % SIZE);
        multipath.AddPair(nodes.Get(i), opposite);
        network->GetFluid()->AddFlow(nodes.Get(i), opposite, DataRate("8Gbps"));
    }
    multipath.Install();
    Config::ConnectWithoutContext("/NodeList/*/ApplicationList/*/$ns3::LinkMonitor/Link",
                                  MakeCallback(&NoteLink));

    Simulator::Schedule(Seconds(30),
                        &OverlayNetwork::SetLinkUp,
                        network,
                        nodes.Get(0),
                        nodes.Get(2),
                        false);
    Simulator::Schedule(Seconds(60),
                        &OverlayNetwork::SetLinkUp,
                        network,
                        nodes.Get(0),
                        nodes.Get(2),
                        true);
    Simulator::Schedule(Seconds(90), &OverlayNetwork::SetRelayUp, network, nodes.Get(4), false);
    Simulator::Stop(Seconds(121));
    Simulator::Run();
    Simulator::Destroy();

    std::cout << "The link 0-2 is down from 30 s to 60 s, and relay 4 from 90 s.\n";
    for (const auto& [period, utilization] : g_busiest)
    {
        if (period % 30 <= 3 || period % 10 == 0)
        {
            std::cout << period << " s: " << utilization << "\n";
        }
    }
    return 0;
}
