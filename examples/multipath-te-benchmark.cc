// SPDX-License-Identifier: GPL-2.0-only

// The yardstick of utils/benchmark: a scenario's network and first traffic as a plain ns-3 script,
// with global routing, default queue discs, UDP sockets and no overlay. Prints the packet-hops.

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/network-module.h"
#include "ns3/point-to-point-module.h"
#include "ns3/te-scenario-file.h"

#include <iostream>

using namespace ns3;

constexpr uint16_t PORT = 9;

static void
Send(Ptr<Socket> socket, Ptr<ExponentialRandomVariable> gaps, uint32_t size)
{
    socket->Send(Create<Packet>(size));
    Simulator::Schedule(Seconds(gaps->GetValue()), &Send, socket, gaps, size);
}

int
main(int argc, char* argv[])
{
    double duration = 1;
    CommandLine commandLine(__FILE__);
    commandLine.AddValue("duration", "Simulated seconds", duration);
    commandLine.Parse(argc, argv);
    const te::Scenario scenario = te::LoadScenario("isp");

    NodeContainer nodes;
    nodes.Create(scenario.nodes.size());
    InternetStackHelper().Install(nodes);
    NetDeviceContainer devices;
    Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.252");
    for (size_t i = 0; i < scenario.links.size(); i += 2)
    {
        const te::LinkSpec& link = scenario.links[i];
        PointToPointHelper helper;
        helper.SetDeviceAttribute("DataRate", DataRateValue(DataRate(std::llround(link.capacity))));
        helper.SetChannelAttribute("Delay", TimeValue(Seconds(link.delay)));
        const NetDeviceContainer ends = helper.Install(nodes.Get(link.from), nodes.Get(link.to));
        Ipv4InterfaceContainer interfaces = addresses.Assign(ends);
        interfaces.SetMetric(0, std::lround(link.weight));
        interfaces.SetMetric(1, std::lround(link.weight));
        addresses.NewNetwork();
        devices.Add(ends);
    }
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();

    PacketSinkHelper("ns3::UdpSocketFactory", InetSocketAddress(Ipv4Address::GetAny(), PORT))
        .Install(nodes);
    for (const te::DemandSpec& demand : scenario.demands)
    {
        if (demand.rate == 0)
        {
            continue;
        }
        constexpr uint32_t HEADERS = 30;
        auto socket = Socket::CreateSocket(nodes.Get(demand.source), UdpSocketFactory::GetTypeId());
        auto ipv4 = nodes.Get(demand.destination)->GetObject<Ipv4>();
        socket->Connect(InetSocketAddress(ipv4->GetAddress(1, 0).GetLocal(), PORT));
        auto gaps = CreateObject<ExponentialRandomVariable>();
        gaps->SetAttribute("Mean", DoubleValue(8 * demand.packetSize / demand.rate));
        Simulator::ScheduleWithContext(demand.source,
                                       MilliSeconds(1),
                                       &Send,
                                       socket,
                                       gaps,
                                       demand.packetSize - HEADERS);
    }
    Simulator::Stop(Seconds(duration));
    Simulator::Run();

    uint64_t hops = 0;
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        hops += DynamicCast<PointToPointNetDevice>(*device)->GetQueue()->GetTotalReceivedPackets();
    }
    std::cout << hops << "\n";
    Simulator::Destroy();
    return 0;
}
