// SPDX-License-Identifier: GPL-2.0-only

#include "te-call-test-network.h"

#include "ns3/boolean.h"
#include "ns3/control-channel.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4.h"
#include "ns3/packet-sink.h"
#include "ns3/te-input-error.h"
#include "ns3/udp-socket-factory.h"

#include <cmath>
#include <random>

namespace ns3
{
namespace
{

using Network = te::CallTestNetwork;

const Network::Links LINE{{0, 1}, {1, 2}, {2, 3}};

/// Takes the first path without looking, as a user's own algorithm might.
class FirstPathRouting : public CallIngress
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::FirstPathRouting")
                                .SetParent<CallIngress>()
                                .AddConstructor<FirstPathRouting>();
        return tid;
    }

  private:
    uint32_t ChoosePath(uint32_t index) override
    {
        return AddPath(index, GetRouter().GetMap().graph.FindShortest(GetQuery(index)));
    }
};

class ErlangTest : public TestCase
{
  public:
    ErlangTest(const std::string& algorithm, CallClass::Holding holding)
        : TestCase("one link blocks as Erlang B says, under " + algorithm),
          m_algorithm(algorithm),
          m_holding(holding)
    {
    }

  private:
    void DoRun() override
    {
        constexpr int ROOM = 20;
        constexpr double ERLANGS = 18;
        constexpr int BATCHES = 20;
        constexpr double STUDENT = 2.861; // For 99% and 19 degrees of freedom.
        Network network(2, {{0, 1}}, ROOM);
        CallClass calls = Network::MakeCalls(ERLANGS / 10, 10);
        calls.holding = m_holding;
        network.Add(0, 1, calls);
        network.qos.SetAlgorithm(m_algorithm);
        network.qos.SetRouterAttribute("UpdateInterval", TimeValue(Seconds(100)));
        network.qos.SetRouterAttribute("Window", TimeValue(Seconds(100)));
        // Below its capacity the link stays all but free, so prices turn no call away.
        network.qos.SetRouterAttribute("StepSize", DoubleValue(1e-4));
        network.Install();
        Network::Run(100);
        double mean = 0;
        double squares = 0;
        for (int batch = 0; batch < BATCHES; ++batch)
        {
            const CallCounts before = network.GetCounts(0);
            Network::Run(1500);
            const CallCounts after = network.GetCounts(0);
            const double blocked = after.GetBlocked() - before.GetBlocked();
            const double share = blocked / (blocked + after.admitted - before.admitted);
            mean += share / BATCHES;
            squares += share * share / BATCHES;
        }
        double erlangB = 1;
        for (int n = 1; n <= ROOM; ++n)
        {
            erlangB = ERLANGS * erlangB / (n + ERLANGS * erlangB);
        }
        const double interval = STUDENT * std::sqrt((squares - mean * mean) / (BATCHES - 1));
        NS_TEST_EXPECT_MSG_EQ_TOL(mean, erlangB, interval, "the blocking");
        NS_TEST_EXPECT_MSG_LT(interval, erlangB / 10, "the interval is narrow enough to tell");
        NS_TEST_EXPECT_MSG_EQ(network.highestLoad, 1, "the link fills, and no more");
    }

    std::string m_algorithm;
    CallClass::Holding m_holding;
};

class LeakTest : public TestCase
{
  public:
    LeakTest(double loss, bool shared)
        : TestCase("no reservation is left with loss " + std::to_string(loss) +
                   (shared ? " on shared links" : "")),
          m_loss(loss),
          m_shared(shared)
    {
    }

  private:
    void DoRun() override
    {
        // Over 150 calls on a link, so that a refresh takes several messages.
        Network network(4, LINE, 200);
        network.qos.SetAlgorithm("ns3::FirstPathRouting");
        network.qos.SetSharedCapacity(m_shared);
        CallClass calls = Network::MakeCalls(10, 50);
        calls.wave = CallClass::SQUARE; // No arrivals after 100 s.
        calls.wavePeriod = 200;
        network.Add(0, 3, calls);
        network.Add(3, 1, calls);
        calls.bandwidth *= 3;
        network.Add(2, 3, calls);
        network.Install();
        for (uint32_t i = 0; i < 6; ++i)
        {
            network.SetLoss(i / 2, i % 2, m_loss);
        }
        Network::Run(m_loss > 0 ? 199 : 100.1);

        const CallCounts far = network.GetCounts(0);
        const uint64_t held =
            3 * far.active + 2 * network.GetCounts(1).active + 3 * network.GetCounts(2).active;
        NS_TEST_EXPECT_MSG_GT(far.active, 0, "some calls go on");
        NS_TEST_EXPECT_MSG_GT(far.refused, 0, "some requests were refused on the way");
        NS_TEST_EXPECT_MSG_EQ((far.lost > 0), (m_loss > 0), "requests are lost if packets are");
        NS_TEST_EXPECT_MSG_EQ(far.cutOff, 0, "loss cuts off no call");
        NS_TEST_EXPECT_MSG_GT_OR_EQ(network.GetReserved(),
                                    held * te::CALL_RATE,
                                    "every call in progress has its bandwidth");
        if (m_loss == 0)
        {
            NS_TEST_EXPECT_MSG_EQ(network.GetReserved(), held * te::CALL_RATE, "and no other has");
        }
        NS_TEST_EXPECT_MSG_EQ(network.highestLoad, 1, "links fill, and no more");
    }

    double m_loss;
    bool m_shared;
};

class LostMessageTest : public TestCase
{
  public:
    LostMessageTest()
        : TestCase("whichever messages are lost, the links end up empty")
    {
    }

  private:
    void DoRun() override
    {
        // Requests and releases are lost at the far end of a link, and replies at the near end.
        for (uint32_t place = 0; place < 12; ++place)
        {
            Network network(4, LINE, 10);
            network.qos.SetAlgorithm("ns3::FirstPathRouting");
            network.qos.SetSharedCapacity(place >= 6);
            network.Add(0, 3, Network::MakeCalls(2, 5));
            network.Add(3, 0, Network::MakeCalls(2, 5));
            network.Install();
            network.apps.Get(0)->SetStopTime(Seconds(40));
            network.apps.Get(1)->SetStopTime(Seconds(40));
            Network::Run(20);
            network.SetLoss(place % 6 / 2, place % 2, place % 3 == 0 ? 1 : 0.5);
            Network::Run(21);
            const uint64_t lost = network.GetCounts(0).lost + network.GetCounts(1).lost;
            NS_TEST_EXPECT_MSG_GT(lost, 0, "requests were lost at place " << place);
            Network::Run(150);
            NS_TEST_EXPECT_MSG_EQ(network.GetReserved(), 0, "after loss at place " << place);
        }
    }
};

class FailureTest : public TestCase
{
  public:
    FailureTest(const std::string& algorithm, const std::string& attribute, bool value)
        : TestCase("calls avoid a failed link and return, under " + algorithm + " with " +
                   attribute + (value ? "" : " off")),
          m_algorithm(algorithm),
          m_attribute(attribute),
          m_value(value)
    {
    }

  private:
    void DoRun() override
    {
        Network network(5, {{0, 1}, {1, 2}, {0, 3}, {3, 4}, {4, 2}}, 100);
        network.qos.SetAlgorithm(m_algorithm, m_attribute, BooleanValue(m_value));
        network.qos.SetSharedCapacity(true);
        network.Add(2, 0, Network::MakeCalls(3, 10));
        network.Install();
        Network::Run(50);
        auto ipv4 = network.nodes.Get(0)->GetObject<Ipv4>();
        auto peer = network.nodes.Get(1)->GetObject<Ipv4>();
        ipv4->SetDown(1);
        peer->SetDown(1);
        Network::Run(2);
        NS_TEST_EXPECT_MSG_GT(network.GetCounts(0).cutOff, 10, "calls over the link are cut off");
        NS_TEST_EXPECT_MSG_EQ(network.GetAccount(2, 1).reserved, 0, "and free the other links");
        Network::Run(50);
        const double around = network.RunAndCount(0, 200);
        NS_TEST_EXPECT_MSG_EQ_TOL(around, 30, 5, "calls go round");

        ipv4->SetUp(1);
        peer->SetUp(1);
        network.devices[3].Get(0)->SetAttribute("DataRate", DataRateValue(5 * te::CALL_RATE));
        network.GetRouter(3)->CheckLinks();
        NS_TEST_EXPECT_MSG_EQ(network.GetAccount(3, 4).reserved,
                              5 * te::CALL_RATE,
                              "a link that shrinks sheds just enough calls");
        Network::Run(100);
        const double back = network.RunAndCount(0, 200);
        NS_TEST_EXPECT_MSG_EQ_TOL(back, 30, 5, "calls return");
        NS_TEST_EXPECT_MSG_LT_OR_EQ(network.highestLoad, 1, "no link is overbooked");
    }

    std::string m_algorithm;
    std::string m_attribute;
    bool m_value;
};

class DataTest : public TestCase
{
  public:
    DataTest()
        : TestCase("data keeps to its call's path and bandwidth")
    {
    }

  private:
    static void Count(uint64_t* bytes, Ptr<const Packet> packet)
    {
        *bytes += packet->GetSize() > 900 ? packet->GetSize() : 0;
    }

    void DoRun() override
    {
        Network network(4, {{0, 3}, {0, 1}, {1, 2}, {2, 3}, {0, 2}}, 100);
        network.qos.SetAlgorithm("ns3::DualPriceRouting", "SendData", BooleanValue(true));
        network.Add(0, 3, Network::MakeCalls(1, 10));
        network.qos.AddPath(0, network.nodes);
        network.Install();
        std::vector<uint64_t> bytes(network.devices.size());
        for (size_t link = 0; link < bytes.size(); ++link)
        {
            network.devices[link].Get(0)->TraceConnectWithoutContext(
                "PhyTxEnd",
                MakeBoundCallback(&Count, &bytes[link]));
        }
        network.apps.Get(0)->SetStopTime(Seconds(60));
        Network::Run(70);
        const uint64_t sent = network.qos.GetEntry(0).ingress->GetSentPackets();
        const double reserved = network.GetCounts(0).seconds * te::CALL_RATE / 8;
        NS_TEST_EXPECT_MSG_EQ(bytes[0] + bytes[4], 0, "no data takes a shorter way");
        NS_TEST_EXPECT_MSG_EQ_TOL(bytes[1] / reserved, 1, 0.01, "data fills the reservation");
        NS_TEST_EXPECT_MSG_EQ(bytes[2], sent * 1022, "each relay takes one header off");
        auto sink = DynamicCast<PacketSink>(network.apps.Get(network.apps.GetN() - 1));
        NS_TEST_EXPECT_MSG_EQ(sink->GetTotalRx(), sent * 972, "all data arrives");
    }
};

class MalformedTest : public TestCase
{
  public:
    MalformedTest()
        : TestCase("routers survive damaged messages")
    {
    }

  private:
    void Keep(Ptr<const Packet> packet)
    {
        std::vector<uint8_t> bytes(packet->GetSize());
        packet->CopyData(bytes.data(), bytes.size());
        m_samples[bytes[1]] = bytes;
    }

    void DoRun() override
    {
        Network network(4, LINE, 1000);
        network.qos.SetAlgorithm("ns3::DualPriceRouting", "AdvertisedPrices", BooleanValue(true));
        network.Add(0, 3, Network::MakeCalls(2, 5));
        network.Add(3, 0, Network::MakeCalls(2, 5));
        network.Install();
        network.GetRouter(0)->TraceConnectWithoutContext("Tx",
                                                         MakeCallback(&MalformedTest::Keep, this));
        network.apps.Get(0)->SetStopTime(Seconds(40));
        network.apps.Get(1)->SetStopTime(Seconds(40));
        Network::Run(20);
        NS_TEST_ASSERT_MSG_EQ(m_samples.size(), 5, "every kind of message was seen");

        auto socket = Socket::CreateSocket(network.nodes.Get(0), UdpSocketFactory::GetTypeId());
        const InetSocketAddress neighbour("10.0.0.2", te::SIGNALLING_PORT);
        std::mt19937 random(4);
        const auto samples = m_samples;
        for (const auto& [kind, sample] : samples)
        {
            CheckDecoding(sample);
            for (int trial = 0; trial < 400; ++trial)
            {
                std::vector<uint8_t> bytes = sample;
                bytes[random() % bytes.size()] = trial % 2 == 0 ? random() : random() % 6;
                const size_t size = trial % 8 == 0 ? random() % bytes.size() : bytes.size();
                socket->SendTo(Create<Packet>(bytes.data(), size), 0, neighbour);
                Network::Run(0.001);
            }
        }
        Network::Run(60);
        NS_TEST_EXPECT_MSG_LT_OR_EQ(network.highestLoad, 1, "no link is overbooked");
        NS_TEST_EXPECT_MSG_EQ(network.GetReserved(), 0, "no reservation is left");
    }

    void CheckDecoding(std::vector<uint8_t> bytes)
    {
        const auto decodes = [&](size_t size) {
            te::QosHeader header;
            return ControlChannel::Decode(Packet(bytes.data(), size), header);
        };
        const size_t whole = bytes.size();
        bytes.push_back(0);
        for (size_t size = 0; size <= whole + 1; ++size)
        {
            NS_TEST_EXPECT_MSG_EQ(decodes(size),
                                  (size == whole),
                                  "a message of " << size << " bytes");
        }
        ++bytes[0];
        NS_TEST_EXPECT_MSG_EQ(decodes(whole), false, "a message of another version");
    }

    std::map<uint8_t, std::vector<uint8_t>> m_samples;
};

class MisuseTest : public TestCase
{
  public:
    MisuseTest()
        : TestCase("the helper names what is wrong")
    {
    }

  private:
    void Expect(const std::string& cause, const std::function<void(Network&)>& misuse)
    {
        Network network(4, {{0, 1}, {1, 2}}, 10);
        std::string message;
        try
        {
            misuse(network);
            network.Install();
        }
        catch (const te::InputError& error)
        {
            message = error.what();
        }
        NS_TEST_EXPECT_MSG_NE(message.find(cause), std::string::npos, cause << ": " << message);
    }

    void DoRun() override
    {
        Expect("no calls", [](Network&) {});
        Expect("two different nodes", [](Network& n) { n.Add(0, 0, {}); });
        Expect("no path", [](Network& n) { n.Add(0, 3, {}); });
        Expect("holding time", [](Network& n) { n.Add(0, 1, Network::MakeCalls(1, 0)); });
        Expect("no algorithm", [](Network& n) { n.qos.SetAlgorithm("ns3::QosRouter"); });
        Expect("Install() first", [](Network& n) { n.qos.AssignStreams(0); });
        Expect("link by link", [](Network& n) {
            n.qos.AddPath(n.Add(0, 2, {}), NodeContainer(n.nodes.Get(0), n.nodes.Get(2)));
        });
        Expect("among the nodes", [](Network& n) {
            n.Add(0, 2, {});
            n.qos.Install(n.nodes.Get(0));
        });
        Expect("rates differ", [](Network& n) {
            n.Add(0, 2, {});
            n.qos.SetSharedCapacity(true);
            n.devices[0].Get(0)->SetAttribute("DataRate", DataRateValue(1000));
        });
        Expect("installed already", [](Network& n) {
            n.Add(0, 2, {});
            n.Install();
        });
    }
};

class QosSignallingSuite : public TestSuite
{
  public:
    QosSignallingSuite()
        : TestSuite("multipath-te-qos-signalling")
    {
        FirstPathRouting::GetTypeId();
        AddTestCase(new ErlangTest("ns3::DualPriceRouting", CallClass::EXPONENTIAL));
        AddTestCase(new ErlangTest("ns3::WidestShortestRouting", CallClass::PARETO));
        AddTestCase(new LeakTest(0, false));
        AddTestCase(new LeakTest(0, true));
        AddTestCase(new LeakTest(0.1, true));
        AddTestCase(new LostMessageTest);
        for (bool value : {false, true})
        {
            AddTestCase(new FailureTest("ns3::DualPriceRouting", "AdvertisedPrices", value));
            AddTestCase(new FailureTest("ns3::WidestShortestRouting", "MinHopOnly", value));
        }
        AddTestCase(new DataTest);
        AddTestCase(new MalformedTest);
        AddTestCase(new MisuseTest);
    }
};

QosSignallingSuite g_qosSignallingSuite;

} // namespace
} // namespace ns3
