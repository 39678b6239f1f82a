// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_MULTICAST_BED_H
#define TE_MULTICAST_BED_H

#include "ns3/csma-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/multipath-multicast-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::te::multicast_test
{

/// The nodes: a source, two relays, a router, and three receivers. Relay B receives too.
enum Name : uint32_t
{
    S,
    A,
    B,
    C,
    R1,
    R2,
    R3
};

/// A link, and its routing metric.
struct Edge
{
    Name a;          ///< One end.
    Name b;          ///< The other.
    uint16_t metric; ///< In both directions.
};

/// The trees are S-C-{R1, R2-R3, B}, A-{R1, C-{R2-R3, B}} and B-{R3-R2, C-R1}.
constexpr std::array<Edge, 10> EDGES{{{S, A, 14},
                                      {S, C, 10},
                                      {A, C, 11},
                                      {A, R1, 19},
                                      {C, R1, 12},
                                      {C, R2, 13},
                                      {R2, R3, 5},
                                      {B, R3, 15},
                                      {B, C, 12},
                                      {S, B, 25}}};

/// A small network with one session, in packets of 500 bytes. It ends the simulation when it goes.
struct Bed
{
    /// Build the network, and configure the helpers.
    explicit Bed(const std::string& model, bool fluid = false)
    {
        InternetStackHelper().Install(nodes);
        PointToPointHelper link;
        link.SetDeviceAttribute("DataRate", StringValue("10Mbps"));
        link.SetChannelAttribute("Delay", StringValue("1ms"));
        for (const Edge& edge : EDGES)
        {
            const NetDeviceContainer ends = link.Install(nodes.Get(edge.a), nodes.Get(edge.b));
            Ipv4InterfaceContainer interfaces = addresses.Assign(ends);
            interfaces.SetMetric(0, edge.metric);
            interfaces.SetMetric(1, edge.metric);
            addresses.NewNetwork();
            devices[{edge.a, edge.b}] = ends.Get(0);
            devices[{edge.b, edge.a}] = ends.Get(1);
        }
        multipath.SetCost("square");
        multicast.SetNetworkModel(model);
        multicast.SetFluid(fluid);
        multicast.SetSourceAttribute("PacketSize", UintegerValue(500));
    }

    Bed(const Bed&) = delete;
    Bed& operator=(const Bed&) = delete;

    ~Bed()
    {
        Simulator::Destroy();
    }

    /// Add the session, and install everything.
    void Install(const std::string& rate)
    {
        Ipv4GlobalRoutingHelper::PopulateRoutingTables();
        multicast.AddSession(nodes.Get(S), receivers, {nodes.Get(A), nodes.Get(B)}, DataRate(rate));
        multipath.Install();
        multicast.Install();
        multicast.AssignStreams(multipath.AssignStreams(0));
        source = multicast.GetSource(0);
    }

    /// Simulate some more seconds.
    static void Run(double seconds)
    {
        Simulator::Stop(Seconds(seconds));
        Simulator::Run();
    }

    /// @return The totals of a receiver.
    MultipathMulticastReceiver::Totals GetTotals(size_t receiver) const
    {
        return multicast.GetReceiver(0, receiver)->GetTotals();
    }

    /// @return The lowest share, among the receivers, that arrives of what is sent in some seconds.
    double MeasureDelivery(double seconds) const
    {
        std::vector<std::pair<double, double>> before;
        for (size_t i = 0; i < receivers.GetN(); ++i)
        {
            before.emplace_back(GetTotals(i).symbols, source->GetSentSymbols(i));
        }
        Run(seconds);
        double lowest = 1;
        for (size_t i = 0; i < before.size(); ++i)
        {
            lowest = std::min(lowest,
                              (GetTotals(i).symbols - before[i].first) /
                                  (source->GetSentSymbols(i) - before[i].second));
        }
        return lowest;
    }

    NodeContainer nodes = NodeContainer(uint32_t{R3 + 1}); ///< By name.
    /// R1, R2, R3 and B.
    NodeContainer receivers{nodes.Get(R1), nodes.Get(R2), nodes.Get(R3), nodes.Get(B)};
    Ipv4AddressHelper addresses{"10.1.0.0", "255.255.255.0"}; ///< For further links.
    std::map<std::pair<Name, Name>, Ptr<NetDevice>> devices;  ///< By directed link.
    MultipathHelper multipath;                                ///< Has no pairs.
    MultipathMulticastHelper multicast{multipath};            ///< Has the session.
    Ptr<MultipathMulticastSource> source;                     ///< After Install().
};

} // namespace ns3::te::multicast_test

#endif // TE_MULTICAST_BED_H
