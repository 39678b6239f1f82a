// SPDX-License-Identifier: GPL-2.0-only

#include "te-multicast-bed.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/global-value.h"
#include "ns3/te-input-error.h"
#include "ns3/te-tree-routing.h"
#include "ns3/test.h"

using namespace ns3;
using namespace ns3::te::multicast_test;

namespace
{

/// By receiver (R1, R2, R3, B) and tree (S, A, B).
te::MulticastShares
GetShares(const std::string& model)
{
    const te::MulticastShares own{{0.2, 0.7, 0.1},
                                  {0.5, 0.3, 0.2},
                                  {0.3, 0.1, 0.6},
                                  {0.1, 0.2, 0.7}};
    return model == "IIb" ? te::MulticastShares(4, own[1]) : own;
}

/// With fixed shares, every link carries what equations (1) to (3) give, worked out by hand.
class LoadCase : public TestCase
{
  public:
    LoadCase(const std::string& model, bool fluid)
        : TestCase("Link loads under NM-" + model + (fluid ? " in fluid" : " in packets")),
          m_model(model),
          m_fluid(fluid)
    {
    }

  private:
    void DoRun() override
    {
        // By link, then by model. The tunnels S-A and S-C-B carry 4% more, for outer headers.
        const size_t column = m_model == "I" ? 0 : m_model == "II" ? 1 : m_model == "IIb" ? 2 : 3;
        std::map<std::pair<Name, Name>, std::array<double, 4>> expected{
            {{S, A}, {0.728, 0.728, 0.312, 0.728}},
            {{S, C}, {1.828, 1.228, 0.708, 1.228}},
            {{A, R1}, {0.7, 0.7, 0.3, 0.7}},
            {{A, C}, {0.6, 0.7, 0.3, 0.3}},
            {{C, R1}, {0.3, 1.2, 0.7, 0.3}},
            {{C, R2}, {1.2, 1.2, 0.8, 0.8}},
            {{C, B}, {1.028, 1.928, 1.008, 1.028}},
            {{R2, R3}, {0.4, 1.2, 0.8, 0.4}},
            {{B, R3}, {0.8, 0.7, 0.2, 0.6}},
            {{R3, R2}, {0.2, 0.7, 0.2, 0.2}},
            {{B, C}, {0.1, 0.7, 0.2, 0.1}}};
        Bed bed(m_model, m_fluid);
        bed.multicast.SetAdaptive(false);
        bed.multicast.SetSourceAttribute("CodingOverhead", DoubleValue(0.25));
        bed.Install("2Mbps");
        bed.source->SetShares(GetShares(m_model));
        const double seconds = m_fluid ? 1000 : 10;
        Bed::Run(seconds);

        // In packets, the slots that the Poisson source did draw are the unit.
        const double nominal = 500 * seconds * (m_model == "IIb" ? 1 : 1.25);
        const double slots = bed.source->GetSentSymbols(0) / (m_model == "II" ? 1.9 : 1);
        NS_TEST_EXPECT_MSG_EQ_TOL(slots, nominal, 0.05 * nominal, "the source's rate");
        for (const auto& [link, device] : bed.devices)
        {
            const double load = LinkCounter::Install(device)->Read().offeredBytes / (500 * slots);
            const double wanted = expected[link].at(column);
            const double tolerance = wanted > 0 ? 0.02 * wanted : 0.004; // Control traffic alone.
            NS_TEST_EXPECT_MSG_EQ_TOL(load, wanted, tolerance, link.first << " to " << link.second);
        }
        for (size_t i = 0; i < bed.receivers.GetN(); ++i)
        {
            const auto totals = bed.GetTotals(i);
            const double data = slots * 500 * seconds / nominal;
            NS_TEST_EXPECT_MSG_EQ_TOL(totals.symbols,
                                      bed.source->GetSentSymbols(i),
                                      20,
                                      "arrivals");
            NS_TEST_EXPECT_MSG_EQ_TOL(totals.decoded, data, 0.04 * data, "goodput");
            NS_TEST_EXPECT_MSG_EQ(totals.duplicates + totals.malformed, 0U, "bad symbols");
        }
    }

    std::string m_model;
    bool m_fluid;
};

void
LosePackets(Bed& bed, double loss)
{
    for (const auto& [link, device] : bed.devices)
    {
        bed.multipath.GetNetwork()->SetLoss(bed.nodes.Get(link.first),
                                            bed.nodes.Get(link.second),
                                            loss);
    }
}

/// A file crosses three trees and lossy links, with checksums on, while SPSA moves it.
class FileCase : public TestCase
{
  public:
    explicit FileCase(const std::string& model)
        : TestCase("A file under NM-" + model + " with 5% loss"),
          m_model(model)
    {
    }

  private:
    void Note(std::string receiver, Ptr<const Packet> packet)
    {
        te::SymbolHeader header;
        NS_TEST_EXPECT_MSG_EQ(header.Peek(*packet), true, "a symbol");
        const bool fresh = m_seen.emplace(receiver, header.block, header.symbol).second;
        NS_TEST_EXPECT_MSG_EQ(fresh, true, "a symbol arrived twice");
    }

    void DoRun() override
    {
        GlobalValue::Bind("ChecksumEnabled", BooleanValue(true));
        Bed bed(m_model);
        bed.multicast.SetSourceAttribute("BlockSize", UintegerValue(64));
        bed.Install("1Mbps");
        bed.source->SetShares(GetShares(m_model));
        LosePackets(bed, 0.05);
        std::vector<uint8_t> file(200001);
        auto random = CreateObject<UniformRandomVariable>();
        std::generate(file.begin(), file.end(), [&] { return random->GetInteger(0, 255); });
        bed.source->SetData(file);
        for (size_t i = 0; i < bed.receivers.GetN(); ++i)
        {
            bed.multicast.GetReceiver(0, i)->TraceConnect("Rx",
                                                          std::to_string(i),
                                                          MakeCallback(&FileCase::Note, this));
        }
        Bed::Run(6);
        for (size_t i = 0; i < bed.receivers.GetN(); ++i)
        {
            NS_TEST_EXPECT_MSG_EQ((bed.multicast.GetReceiver(0, i)->GetData() == file),
                                  true,
                                  "at " << i);
            NS_TEST_EXPECT_MSG_LT(bed.GetTotals(i).symbols,
                                  0.95 * bed.source->GetSentSymbols(i),
                                  "loss");
        }
        NS_TEST_EXPECT_MSG_GT(m_seen.size(), 4000U, "symbols seen");
    }

    void DoTeardown() override
    {
        GlobalValue::Bind("ChecksumEnabled", BooleanValue(false));
    }

    std::string m_model;
    std::set<std::tuple<std::string, uint32_t, uint32_t>> m_seen;
};

/// Near the point where the overhead just covers the loss, fluid predicts what packets decode.
class GoodputCase : public TestCase
{
  public:
    GoodputCase()
        : TestCase("Goodput under loss, in fluid and in packets")
    {
    }

  private:
    static std::pair<double, double> Measure(bool fluid)
    {
        Bed bed("III", fluid);
        bed.multicast.SetAdaptive(false);
        bed.multicast.SetSourceAttribute("BlockSize", UintegerValue(20));
        bed.multicast.SetSourceAttribute("CodingOverhead", DoubleValue(0.15));
        bed.Install("2Mbps");
        bed.source->SetShares(GetShares("IIb"));
        LosePackets(bed, 0.05);
        Bed::Run(30);
        const double sent = bed.source->GetSentSymbols(2);
        return {bed.GetTotals(2).symbols / sent, bed.GetTotals(2).decoded * 1.15 / sent};
    }

    void DoRun() override
    {
        const auto fluid = Measure(true);
        const auto packets = Measure(false);
        NS_TEST_EXPECT_MSG_EQ_TOL(fluid.first,
                                  0.7 * std::pow(0.95, 3) + 0.3 * std::pow(0.95, 4),
                                  0.001,
                                  "arrivals");
        NS_TEST_EXPECT_MSG_EQ_TOL(packets.first, fluid.first, 0.01, "arrivals");
        NS_TEST_EXPECT_MSG_EQ_TOL(fluid.second, 0.5, 0.1, "about half the blocks");
        NS_TEST_EXPECT_MSG_EQ_TOL(packets.second, fluid.second, 0.06, "blocks decoded");
    }
};

/// Traffic leaves a stopped relay, and trees follow the routes round a failed link and back.
class FailureCase : public TestCase
{
  public:
    FailureCase(const std::string& model, bool fluid)
        : TestCase("Failures under NM-" + model + (fluid ? " in fluid" : " in packets")),
          m_model(model),
          m_fluid(fluid)
    {
    }

  private:
    void DoRun() override
    {
        Bed bed(m_model, m_fluid);
        bed.Install("500kbps");
        bed.source->SetShares(GetShares(m_model));
        Ptr<OverlayNetwork> network = bed.multipath.GetNetwork();
        const auto countHops = [&] { return bed.source->GetTrees()[0].leaves[1].nodes.size(); };
        NS_TEST_EXPECT_MSG_GT(bed.MeasureDelivery(3.2), 0.97, "at first");

        network->SetRelayUp(bed.nodes.Get(A), false);
        NS_TEST_EXPECT_MSG_LT(bed.MeasureDelivery(0.7), 0.8, "before the source knows");
        Bed::Run(2);
        NS_TEST_EXPECT_MSG_GT(bed.MeasureDelivery(3), 0.97, "without relay A");
        network->SetRelayUp(bed.nodes.Get(A), true);

        network->SetLinkUp(bed.nodes.Get(C), bed.nodes.Get(R2), false);
        Bed::Run(3);
        NS_TEST_EXPECT_MSG_EQ(countHops(), 4U, "S C B R3 R2");
        bed.source->SetShares(GetShares(m_model));
        NS_TEST_EXPECT_MSG_GT(bed.MeasureDelivery(3), 0.97, "without link C-R2");

        network->SetLinkUp(bed.nodes.Get(C), bed.nodes.Get(R2), true);
        Bed::Run(3);
        NS_TEST_EXPECT_MSG_EQ(countHops(), 2U, "S C R2");
        NS_TEST_EXPECT_MSG_GT(bed.MeasureDelivery(3), 0.97, "after the repair");
        NS_TEST_EXPECT_MSG_EQ(bed.GetTotals(1).duplicates, 0U, "duplicates");
    }

    std::string m_model;
    bool m_fluid;
};

/// Two receivers on one CSMA network get each symbol once.
class SharedLinkCase : public TestCase
{
  public:
    explicit SharedLinkCase(const std::string& model)
        : TestCase("Receivers on a shared link under NM-" + model),
          m_model(model)
    {
    }

  private:
    void DoRun() override
    {
        Bed bed(m_model);
        const NodeContainer hosts(2);
        InternetStackHelper().Install(hosts);
        CsmaHelper lan;
        lan.SetChannelAttribute("DataRate", StringValue("100Mbps"));
        bed.addresses.Assign(lan.Install({bed.nodes.Get(R2), hosts}));
        bed.receivers = {bed.nodes.Get(R1), bed.nodes.Get(R2), hosts};
        bed.multicast.SetAdaptive(false);
        bed.Install("500kbps");
        bed.source->SetShares(GetShares(m_model));
        Bed::Run(4);
        for (size_t i = 0; i < bed.receivers.GetN(); ++i)
        {
            NS_TEST_EXPECT_MSG_GT(bed.GetTotals(i).symbols, 400, "at " << i);
            NS_TEST_EXPECT_MSG_EQ_TOL(bed.GetTotals(i).symbols,
                                      bed.source->GetSentSymbols(i),
                                      10,
                                      "at " << i);
            NS_TEST_EXPECT_MSG_EQ(bed.GetTotals(i).duplicates, 0U, "at " << i);
        }
    }

    std::string m_model;
};

/// Datagrams of every short length, sent to a relay's group, disturb nobody.
class GarbageCase : public TestCase
{
  public:
    explicit GarbageCase(const std::string& model)
        : TestCase("Malformed symbols under NM-" + model),
          m_model(model)
    {
    }

  private:
    void DoRun() override
    {
        Bed bed(m_model);
        bed.Install("500kbps");
        Bed::Run(1);
        const te::UnderlayMap& map = bed.multipath.GetNetwork()->GetMap();
        for (uint32_t size = 0; size < 40; ++size)
        {
            const std::vector<uint8_t> bytes(size + 1, 0xff);
            auto packet = Create<Packet>(bytes.data(), size);
            Ipv4Header header;
            header.SetSource(Ipv4Address(map.nodes[S].address));
            header.SetDestination("232.1.0.2");
            header.SetTtl(64);
            te::AddUdpHeader(*packet, header, 20000);
            OverlayNetDevice::Find(bed.nodes.Get(S))
                ->SendThrough(packet, header, {Ipv4Address(map.nodes[A].address)});
        }
        NS_TEST_EXPECT_MSG_GT(bed.MeasureDelivery(2), 0.97, "the session goes on");
        // Routers that read the symbol header forward none of it; the others forward all.
        NS_TEST_EXPECT_MSG_EQ(bed.GetTotals(0).malformed,
                              (m_model == "II" ? 40U : 0U),
                              "malformed");
    }

    std::string m_model;
};

/// Bad input is refused with its cause.
class RefusalCase : public TestCase
{
  public:
    RefusalCase()
        : TestCase("Bad input")
    {
    }

  private:
    void Expect(const std::string& cause, const std::function<void(Bed&)>& act)
    {
        std::string message;
        try
        {
            Bed bed("III");
            act(bed);
        }
        catch (const te::InputError& error)
        {
            message = error.what();
        }
        NS_TEST_EXPECT_MSG_NE(message.find(cause), std::string::npos, cause << " in: " << message);
    }

    void Expect(const std::string& cause, const std::string& name, const std::string& value)
    {
        Expect(cause, [&](Bed& bed) {
            bed.multicast.SetSourceAttribute(name, StringValue(value));
            bed.Install("1Mbps");
        });
    }

    void ExpectOfReceiver(const std::string& cause, Name name)
    {
        Expect(cause, [name](Bed& bed) {
            bed.receivers.Add(bed.nodes.Get(name));
            bed.Install("1Mbps");
        });
    }

    void DoRun() override
    {
        Expect("at least 51 bytes", "PacketSize", "50");
        Expect("which takes 1482", "PacketSize", "1500");
        Expect("unknown Coding", "Coding", "lt");
        ExpectOfReceiver("is the source", S);
        ExpectOfReceiver("listed twice", R1);
        Expect("before MultipathHelper::Install", [](Bed& bed) { bed.multicast.Install(); });
        Expect("no multicast session", [](Bed& bed) { bed.multicast.GetSource(0); });
        Expect("at least one receiver", [](Bed& bed) {
            bed.receivers = {};
            bed.Install("1Mbps");
        });
        Expect("no route", [](Bed& bed) {
            bed.receivers.Create(1);
            InternetStackHelper().Install(bed.receivers.Get(4));
            bed.Install("1Mbps");
        });
        Expect(te::RaptorQ::IsAvailable() ? "IIb has not" : "liblcrq", [](Bed& bed) {
            bed.multicast.SetNetworkModel("IIb");
            bed.Install("1Mbps");
            bed.source->SetData({1});
        });
        Expect(te::RaptorQ::IsAvailable() ? "needs packets" : "liblcrq", [](Bed& bed) {
            bed.multicast.SetFluid(true);
            bed.multicast.SetSourceAttribute("Coding", StringValue("raptorq"));
            bed.Install("1Mbps");
        });
    }
};

class MulticastSuite : public TestSuite
{
  public:
    MulticastSuite()
        : TestSuite("multipath-te-multicast")
    {
        for (const std::string model : {"I", "II", "IIb", "III"})
        {
            for (bool fluid : {false, true})
            {
                AddTestCase(new LoadCase(model, fluid));
                AddTestCase(new FailureCase(model, fluid));
            }
            AddTestCase(new SharedLinkCase(model));
            if (model != "IIb")
            {
                AddTestCase(new GarbageCase(model));
            }
            if (model != "IIb" && te::RaptorQ::IsAvailable())
            {
                AddTestCase(new FileCase(model));
            }
        }
        AddTestCase(new GoodputCase);
        AddTestCase(new RefusalCase);
    }
} g_multicastSuite;

} // namespace
