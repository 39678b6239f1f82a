// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_CALL_TEST_NETWORK_H
#define TE_CALL_TEST_NETWORK_H

#include "ns3/double.h"
#include "ns3/error-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/qos-routing-helper.h"
#include "ns3/simulator.h"
#include "ns3/test.h"

namespace ns3::te
{

/// The bit/s of one call in the tests.
constexpr uint64_t CALL_RATE = 64000;

/// A network for calls, with no routing tables, that watches what its routers reserve.
class CallTestNetwork
{
  public:
    /// Links by the indices of their nodes.
    using Links = std::vector<std::pair<uint32_t, uint32_t>>;

    /// Join nodes by links of 1 ms, each with room for this many calls.
    CallTestNetwork(uint32_t size, const Links& links, uint32_t room)
        : nodes(size)
    {
        InternetStackHelper stack;
        stack.SetIpv6StackInstall(false);
        stack.Install(nodes);
        PointToPointHelper helper;
        helper.SetDeviceAttribute("DataRate", DataRateValue(DataRate(room * CALL_RATE)));
        helper.SetChannelAttribute("Delay", TimeValue(MilliSeconds(1)));
        DisableFlowControl(helper);
        Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.252");
        for (const auto& [a, b] : links)
        {
            devices.push_back(helper.Install(nodes.Get(a), nodes.Get(b)));
            addresses.Assign(devices.back());
            addresses.NewNetwork();
        }
    }

    ~CallTestNetwork()
    {
        Simulator::Destroy();
    }

    CallTestNetwork(const CallTestNetwork&) = delete;
    CallTestNetwork& operator=(const CallTestNetwork&) = delete;

    /// @return Calls of CALL_RATE.
    static CallClass MakeCalls(double arrivalRate, double holdingTime)
    {
        CallClass calls;
        calls.arrivalRate = arrivalRate;
        calls.holdingTime = holdingTime;
        calls.bandwidth = CALL_RATE;
        return calls;
    }

    /// Add a class. @return Its number.
    uint32_t Add(uint32_t from, uint32_t to, const CallClass& calls)
    {
        return qos.AddClass(nodes.Get(from), nodes.Get(to), calls);
    }

    /// Install the helper.
    void Install()
    {
        apps = qos.Install(nodes);
        qos.AssignStreams(0);
        for (uint32_t node = 0; node < nodes.GetN(); ++node)
        {
            GetRouter(node)->TraceConnectWithoutContext(
                "Reserved",
                MakeCallback(&CallTestNetwork::OnReserved, this));
        }
    }

    /// Run for this many more seconds.
    static void Run(double seconds)
    {
        Simulator::Stop(Seconds(seconds));
        Simulator::Run();
    }

    /// Make one end of a link lose this share of what it receives.
    void SetLoss(uint32_t link, uint32_t end, double share)
    {
        auto model = CreateObject<RateErrorModel>();
        model->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
        model->SetRate(share);
        model->AssignStreams(1000 + 2 * link + end);
        DynamicCast<PointToPointNetDevice>(devices[link].Get(end))->SetReceiveErrorModel(model);
    }

    /// @return A node's router.
    Ptr<QosRouter> GetRouter(uint32_t node) const
    {
        return qos.GetRouter(nodes.Get(node));
    }

    /// @return The books of a link.
    const LinkAccount& GetAccount(uint32_t from, uint32_t to) const
    {
        return qos.GetAccount(nodes.Get(from), nodes.Get(to));
    }

    /// @return What became of a class's calls.
    CallCounts GetCounts(uint32_t number) const
    {
        const auto entry = qos.GetEntry(number);
        return entry.ingress->GetCounts(entry.index);
    }

    /// @return The mean number of a class's calls in progress, over this many more seconds.
    double RunAndCount(uint32_t number, double seconds) const
    {
        const double before = GetCounts(number).seconds;
        Run(seconds);
        return (GetCounts(number).seconds - before) / seconds;
    }

    /// @return The bit/s that are reserved on all links together.
    uint64_t GetReserved() const
    {
        uint64_t sum = 0;
        for (const auto& [link, reserved] : m_reserved)
        {
            sum += reserved;
        }
        return sum;
    }

    NodeContainer nodes;                     ///< By index.
    std::vector<NetDeviceContainer> devices; ///< By link.
    QosRoutingHelper qos;                    ///< To configure before Install().
    ApplicationContainer apps;               ///< From Install().
    double highestLoad{0};                   ///< The largest share of a link ever reserved.

  private:
    /// Trace sink.
    void OnReserved(uint32_t link, uint64_t reserved, uint64_t capacity)
    {
        m_reserved[link] = reserved;
        highestLoad = std::max(highestLoad, static_cast<double>(reserved) / capacity);
    }

    std::map<uint32_t, uint64_t> m_reserved; ///< By link.
};

} // namespace ns3::te

#endif // TE_CALL_TEST_NETWORK_H
