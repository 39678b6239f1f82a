// SPDX-License-Identifier: GPL-2.0-only

// Links, relays and monitors that fail, and sources that come late.

#include "te-test-bed.h"

#include "ns3/config.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/queue-disc.h"
#include "ns3/te-simplex.h"
#include "ns3/traffic-control-layer.h"

#include <set>

using namespace ns3;
using te::test::Bed;

namespace
{

class DeadPathCase : public Bed
{
  public:
    DeadPathCase(const std::string& type, const std::string& fault)
        : Bed(type + " leaves a path within three periods when its " + fault +
              " fails, and returns"),
          m_type(type),
          m_fault(fault)
    {
    }

    void DoRun() override
    {
        CreateRing("1Gbps");
        Ptr<OverlayNetwork> network = m_multipath.GetNetwork();
        network->SetAttribute("RerouteDelay", TimeValue(Seconds(8)));
        network->GetFluid()->AddFlow(Get(0), Get(2), DataRate("1200Mbps"));
        InstallRing("ns3::" + m_type, {0.6, 0.4});
        RunUntil(20.01);
        NS_TEST_ASSERT_MSG_GT(GetShare(1), 0.15, "the tunnel is in use");
        Set(false);
        for (double time : {23.01, 27.0, 40.0})
        {
            RunUntil(time);
            NS_TEST_EXPECT_MSG_EQ(GetShare(0),
                                  1,
                                  "although the default path is overloaded, at " << time);
        }
        Set(true);
        RunUntil(60);
        NS_TEST_EXPECT_MSG_GT(GetShare(1), 0.15, "the traffic is back");
    }

  private:
    void Set(bool up)
    {
        Ptr<OverlayNetwork> network = m_multipath.GetNetwork();
        if (m_fault == "first link" || m_fault == "last link")
        {
            m_fault == "first link" ? network->SetLinkUp(Get(0), Get(3), up)
                                    : network->SetLinkUp(Get(5), Get(2), up);
            return;
        }
        network->SetRelayUp(Get(4), up);
        network->SetMonitorUp(Get(4), up || m_fault == "relay");
    }

    std::string m_type;
    std::string m_fault;
};

class RerouteCase : public Bed
{
  public:
    RerouteCase()
        : Bed("Tunnels, link owners and reports follow new routes and addresses")
    {
    }

    void DoRun() override
    {
        // The relay's address is on the link that fails, and node 6 offers a way around.
        CreateRing("10Mbps", 7);
        Link(0, 6, "10Mbps", "1ms", 2);
        Link(6, 4);
        InstallRing("ns3::FixedMultipathRouting", {0, 1});
        Send(0, 2, "1Mbps");
        RunUntil(3.5);
        m_multipath.GetNetwork()->SetLinkUp(Get(3), Get(4), false);
        RunUntil(4.4);
        NS_TEST_EXPECT_MSG_GT(Count(3, 4).droppedPackets,
                              30,
                              "the link loses all until the source knows");
        RunUntil(8);
        const uint64_t received = m_sink->GetTotalRx();
        const uint64_t detour = Count(6, 4).carriedBytes;
        RunUntil(18);
        NS_TEST_EXPECT_MSG_EQ_TOL(static_cast<double>(m_sink->GetTotalRx() - received),
                                  1212500,
                                  120000,
                                  "all arrives");
        NS_TEST_EXPECT_MSG_EQ_TOL(static_cast<double>(Count(6, 4).carriedBytes - detour),
                                  1275000,
                                  120000,
                                  "through the rerouted tunnel");
        const te::Path& path = m_multipath.GetController(Get(0))->GetPair(0).paths.at(1);
        NS_TEST_EXPECT_MSG_EQ(path.links.at(1),
                              GetLinkNumber(6, 4),
                              "the controller knows its links");
        NS_TEST_EXPECT_MSG_EQ(m_multipath.GetNetwork()->GetMap().nodes[3].monitors.at(1),
                              2,
                              "node 4 is no longer near node 3");
    }
};

class CapacityCase : public Bed
{
  public:
    CapacityCase()
        : Bed("A late source takes up a change of capacity")
    {
    }

    void DoRun() override
    {
        CreateRing("1Gbps");
        m_multipath.GetNetwork()->GetFluid()->AddFlow(Get(0), Get(2), DataRate("600Mbps"));
        m_multipath.SetCost("max-utilization");
        InstallRing("ns3::MeasuredSlopeRouting");
        m_multipath.GetController(Get(0))->SetStartTime(Seconds(10.3));
        RunUntil(10);
        NS_TEST_EXPECT_MSG_LT(Count(0, 3).offeredBytes,
                              10000,
                              "nothing is split before the source joins");
        RunUntil(40);
        NS_TEST_EXPECT_MSG_EQ_TOL(GetShare(1), 0.49, 0.02, "equal links take equal loads");
        m_multipath.GetNetwork()->SetCapacity(Get(1), Get(2), DataRate("250Mbps"));
        RunUntil(80);
        NS_TEST_EXPECT_MSG_EQ_TOL(GetShare(1),
                                  0.8,
                                  0.02,
                                  "a quarter of the capacity takes a fifth");
    }
};

class ConservationCase : public Bed
{
  public:
    explicit ConservationCase(uint32_t seed)
        : Bed("Under random failures every packet is accounted for, and none loops: seed " +
              std::to_string(seed)),
          m_seed(seed)
    {
    }

    void DoRun() override
    {
        constexpr uint32_t SIZE = 8;
        auto random = CreateObject<UniformRandomVariable>();
        random->SetStream(1000 + m_seed);
        Reset(SIZE);
        std::vector<std::pair<uint32_t, uint32_t>> links;
        for (uint32_t node = 0; node < SIZE + SIZE / 2; ++node)
        {
            links.emplace_back(node % SIZE, (node + (node < SIZE ? 1 : 3)) % SIZE);
            Link(links.back().first,
                 links.back().second,
                 "1Mbps",
                 "2ms",
                 random->GetInteger(1, 20));
        }
        Ipv4GlobalRoutingHelper::PopulateRoutingTables();
        m_multipath.SetController(m_seed % 2 == 0 ? "ns3::MeasuredSlopeRouting"
                                                  : "ns3::SpsaMultipathRouting");
        m_multipath.AddRelays(m_nodes);
        for (uint32_t node = 0; node < SIZE; node += 2)
        {
            m_multipath.AddPair(Get(node), Get((node + 5) % SIZE));
            auto source = Send(node, (node + 5) % SIZE, "900kbps", 1000, 10 + node);
            source->SetStopTime(Seconds(25));
            source->TraceConnectWithoutContext("Tx", MakeCallback(&ConservationCase::Sent, this));
            m_sink->TraceConnectWithoutContext("Rx",
                                               MakeCallback(&ConservationCase::Delivered, this));
        }
        m_multipath.Install();
        m_multipath.AssignStreams(int64_t{m_seed} * 1000 + 2000);
        Watch();

        Ptr<OverlayNetwork> network = m_multipath.GetNetwork();
        for (int fault = 0; fault < 12; ++fault)
        {
            const double start = random->GetValue(1, 20);
            const auto [a, b] = links[random->GetInteger(0, links.size() - 1)];
            for (bool up : {false, true})
            {
                const Time time = Seconds(start + (up ? random->GetValue(0.2, 6) : 0));
                fault % 2 == 0 ? Simulator::Schedule(time,
                                                     &OverlayNetwork::SetLinkUp,
                                                     network,
                                                     Get(a),
                                                     Get(b),
                                                     up)
                               : Simulator::Schedule(time,
                                                     fault % 4 == 1 ? &OverlayNetwork::SetRelayUp
                                                                    : &OverlayNetwork::SetMonitorUp,
                                                     network,
                                                     Get(a),
                                                     up);
            }
        }
        RunUntil(60);

        NS_TEST_EXPECT_MSG_GT(m_delivered, 3000, "much is delivered");
        NS_TEST_EXPECT_MSG_GT(m_dropped, 100, "some is dropped");
        NS_TEST_EXPECT_MSG_EQ(m_flying.size(), 0, "and nothing else becomes of a packet");
        NS_TEST_EXPECT_MSG_LT(m_mostHops,
                              3 * SIZE,
                              "even one that is rerouted on its way ends soon");
    }

  private:
    void Watch()
    {
        const std::string devices = "/NodeList/*/DeviceList/*/$ns3::";
        for (const char* trace : {"PointToPointNetDevice/PhyRxDrop",
                                  "PointToPointNetDevice/MacTxDrop",
                                  "OverlayNetDevice/Drop"})
        {
            Config::ConnectWithoutContext(devices + trace,
                                          MakeCallback(&ConservationCase::Dropped, this));
        }
        Config::ConnectWithoutContext(devices + "PointToPointNetDevice/MacRx",
                                      MakeCallback(&ConservationCase::Hopped, this));
        Config::ConnectWithoutContext("/NodeList/*/$ns3::Ipv4L3Protocol/Drop",
                                      MakeCallback(&ConservationCase::DroppedByIp, this));
        Config::ConnectWithoutContext(
            "/NodeList/*/$ns3::TrafficControlLayer/RootQueueDiscList/*/Drop",
            MakeCallback(&ConservationCase::DroppedByQueue, this));
        Config::ConnectWithoutContext(
            "/NodeList/*/ApplicationList/*/$ns3::MultipathController/Shares",
            MakeCallback(&ConservationCase::CheckShares, this));
    }

    void Sent(Ptr<const Packet> packet)
    {
        m_flying[packet->GetUid()] = 0;
    }

    void Hopped(Ptr<const Packet> packet)
    {
        if (const auto found = m_flying.find(packet->GetUid()); found != m_flying.end())
        {
            m_mostHops = std::max(m_mostHops, ++found->second);
        }
    }

    void Delivered(Ptr<const Packet> packet, const Address&)
    {
        NS_TEST_EXPECT_MSG_EQ(m_flying.erase(packet->GetUid()),
                              1,
                              "a packet arrives once, and only if it was not dropped");
        ++m_delivered;
    }

    void Dropped(Ptr<const Packet> packet)
    {
        m_dropped += m_flying.erase(packet->GetUid());
    }

    void DroppedByQueue(Ptr<const QueueDiscItem> item)
    {
        Dropped(item->GetPacket());
    }

    void DroppedByIp(const Ipv4Header&,
                     Ptr<const Packet> packet,
                     Ipv4L3Protocol::DropReason reason,
                     Ptr<Ipv4>,
                     uint32_t)
    {
        NS_TEST_EXPECT_MSG_NE(reason, Ipv4L3Protocol::DROP_TTL_EXPIRED, "no packet loops");
        Dropped(packet);
    }

    void CheckShares(const te::Pair& pair)
    {
        NS_TEST_EXPECT_MSG_EQ(te::IsOnSimplex(pair.shares), true, "shares stay on the simplex");
    }

    uint32_t m_seed;
    std::map<uint64_t, uint32_t> m_flying; ///< Hops so far, by packet.
    uint64_t m_delivered{0};
    uint64_t m_dropped{0};
    uint32_t m_mostHops{0};
};

class FailureSuite : public TestSuite
{
  public:
    FailureSuite()
        : TestSuite("multipath-te-failure")
    {
        for (const char* type : {"SpsaMultipathRouting", "MeasuredSlopeRouting"})
        {
            for (const char* fault : {"first link", "last link", "relay", "relay and monitor"})
            {
                AddTestCase(new DeadPathCase(type, fault));
            }
        }
        AddTestCase(new RerouteCase);
        AddTestCase(new CapacityCase);
        for (uint32_t seed = 0; seed < 4; ++seed)
        {
            AddTestCase(new ConservationCase(seed));
        }
    }
} g_failureSuite;

} // namespace
