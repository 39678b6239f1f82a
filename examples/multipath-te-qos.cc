// SPDX-License-Identifier: GPL-2.0-only

// Call admission by link prices on a triangle of nodes A, B and C. Each link has room for 100
// calls, and 100, 100 and 300 are offered from A to B, B to C and C to A. The prices settle near
// 1.25, 1.25 and 2.5, and C sends some of its calls through B.

#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/point-to-point-module.h"
#include "ns3/qos-routing-helper.h"

#include <iomanip>
#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    std::string algorithm = "ns3::DualPriceRouting";
    Time duration = Seconds(5000);
    CommandLine cmd(__FILE__);
    cmd.AddValue("algorithm", "This, or ns3::WidestShortestRouting", algorithm);
    cmd.AddValue("duration", "Simulated time", duration);
    cmd.Parse(argc, argv);

    NodeContainer nodes(3);
    InternetStackHelper().Install(nodes);
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue("6.4Mbps"));
    link.SetChannelAttribute("Delay", StringValue("1ms"));
    Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.252");
    for (uint32_t i = 0; i < 3; ++i)
    {
        addresses.Assign(link.Install(nodes.Get(i), nodes.Get((i + 1) % 3)));
        addresses.NewNetwork();
    }

    QosRoutingHelper qos;
    qos.SetAlgorithm(algorithm);
    qos.SetSharedCapacity(true);
    for (uint32_t i = 0; i < 3; ++i)
    {
        CallClass calls;
        calls.arrivalRate = i == 2 ? 3 : 1;
        calls.holdingTime = 100;
        calls.bandwidth = 64000;
        qos.AddClass(nodes.Get(i), nodes.Get((i + 1) % 3), calls);
    }
    qos.Install(nodes);
    qos.AssignStreams(0);

    Simulator::Stop(duration);
    Simulator::Run();

    std::cout << std::fixed << std::setprecision(2);
    for (uint32_t i = 0; i < 3; ++i)
    {
        const auto [ingress, index] = qos.GetEntry(i);
        const CallCounts counts = ingress->GetCounts(index);
        std::cout << "ABC"[i] << "BCA"[i] << ": " << counts.admitted << " calls admitted, "
                  << counts.GetBlocked() << " blocked; the link's price is now "
                  << qos.GetAccount(nodes.Get(i), nodes.Get((i + 1) % 3)).price.GetPrice() << "\n";
    }
    std::cout << qos.CheckStepSizes() << "\n";
    Simulator::Destroy();
    return 0;
}
