// SPDX-License-Identifier: GPL-2.0-only

#include "te-call-test-network.h"

#include "ns3/boolean.h"
#include "ns3/uinteger.h"

#include <array>

namespace ns3
{
namespace
{

using Network = te::CallTestNetwork;

const std::string DUAL = "ns3::DualPriceRouting";
const std::string WSP = "ns3::WidestShortestRouting";
const Network::Links TRIANGLE{{0, 1}, {1, 2}, {2, 0}};

/// From 0 to 7: the shortest path, 0 1 6 7, takes room from both longer ones.
const Network::Links
    SHORTCUT{{0, 1}, {1, 2}, {2, 3}, {3, 7}, {0, 4}, {4, 5}, {5, 6}, {6, 7}, {1, 6}};

class TriangleTest : public TestCase
{
  public:
    TriangleTest(const std::string& name, std::function<void(QosRoutingHelper&)> configure)
        : TestCase("the triangle reaches its solution with " + name),
          m_configure(std::move(configure))
    {
    }

  private:
    void DoRun() override
    {
        Network network(3, TRIANGLE, 100);
        network.qos.SetSharedCapacity(true);
        m_configure(network.qos);
        for (uint32_t i = 0; i < 3; ++i)
        {
            network.Add(i, (i + 1) % 3, Network::MakeCalls(i == 2 ? 3 : 1, 100));
        }
        network.Install();
        Network::Run(3000);
        constexpr int SAMPLES = 300;
        std::array<double, 3> prices{};
        std::map<uint32_t, double> shares;
        for (int sample = 0; sample < SAMPLES; ++sample)
        {
            Network::Run(30);
            for (uint32_t i = 0; i < 3; ++i)
            {
                prices[i] += network.GetAccount(i, (i + 1) % 3).price.GetPrice() / SAMPLES;
            }
            for (const auto& [path, share] : network.qos.GetEntry(2).ingress->GetProbabilities(0))
            {
                shares[path] += share / SAMPLES;
            }
        }
        NS_TEST_EXPECT_MSG_EQ_TOL(prices[0], 1.25, 0.125, "the price of AB");
        NS_TEST_EXPECT_MSG_EQ_TOL(prices[1], 1.25, 0.125, "the price of BC");
        NS_TEST_EXPECT_MSG_EQ_TOL(prices[2], 2.5, 0.25, "the price of CA");
        NS_TEST_EXPECT_MSG_EQ_TOL(shares[0], 0.333, 0.02, "CA directly");
        NS_TEST_EXPECT_MSG_EQ_TOL(shares[1], 0.067, 0.02, "CA through B");
    }

    std::function<void(QosRoutingHelper&)> m_configure;
};

class ShortcutTest : public TestCase
{
  public:
    ShortcutTest()
        : TestCase("prices find the two long paths around a shortcut")
    {
    }

  private:
    double Carry(const std::string& type, const std::string& name, const AttributeValue& value)
    {
        Network network(8, SHORTCUT, 200);
        network.qos.SetAlgorithm(type, name, value);
        network.Add(0, 7, Network::MakeCalls(6, 100));
        network.Install();
        Network::Run(1500);
        const double carried = network.RunAndCount(0, 1000);
        m_paths = network.qos.GetEntry(0).ingress->GetProbabilities(0);
        return carried;
    }

    void DoRun() override
    {
        const double minHop = Carry(WSP, "MinHopOnly", BooleanValue(true));
        NS_TEST_EXPECT_MSG_EQ_TOL(minHop, 195, 5, "the shortest path is full");
        NS_TEST_EXPECT_MSG_LT(Carry(DUAL, "DiscoverPaths", BooleanValue(false)), 200, "one path");
        NS_TEST_EXPECT_MSG_GT(Carry(DUAL, "DiscoverPaths", BooleanValue(true)),
                              1.7 * minHop,
                              "with paths found by price");
        NS_TEST_EXPECT_MSG_GT(Carry(DUAL, "MaxPaths", UintegerValue(2)),
                              1.5 * minHop,
                              "with room for two paths");
        NS_TEST_EXPECT_MSG_EQ(m_paths.size(), 2, "the limit holds");
    }

    std::map<uint32_t, double> m_paths;
};

class DelayTest : public TestCase
{
  public:
    explicit DelayTest(const std::string& algorithm)
        : TestCase("only a class that may wait takes the detour, under " + algorithm),
          m_algorithm(algorithm)
    {
    }

  private:
    void DoRun() override
    {
        Network network(3, TRIANGLE, 20);
        network.qos.SetAlgorithm(m_algorithm);
        CallClass calls = Network::MakeCalls(3, 10);
        network.Add(0, 1, calls);
        calls.maxDelay = 0.0015;
        network.Add(0, 1, calls);
        network.Install();
        Network::Run(200);
        Ptr<CallIngress> ingress = network.qos.GetEntry(0).ingress;
        NS_TEST_EXPECT_MSG_EQ(ingress->GetPaths(0).size(), 2, "without a bound");
        NS_TEST_EXPECT_MSG_EQ(ingress->GetPaths(1).size(), 1, "with one");
    }

    std::string m_algorithm;
};

class RevenueTest : public TestCase
{
  public:
    RevenueTest()
        : TestCase("linear utilities serve the class that pays most for its bandwidth, in waves")
    {
    }

  private:
    void DoRun() override
    {
        Network network(3, {{0, 1}, {1, 2}}, 200);
        CallClass wide = Network::MakeCalls(4, 10);
        wide.utility = CallClass::LINEAR;
        CallClass narrow = wide;
        wide.bandwidth *= 4;
        wide.revenue = 2;
        narrow.arrivalRate = 30;
        narrow.wave = CallClass::SQUARE;
        narrow.wavePeriod = 600;
        network.Add(0, 2, wide);
        network.Add(1, 2, narrow);
        network.Install();
        Network::Run(150);
        NS_TEST_EXPECT_MSG_LT(network.RunAndCount(0, 150), 2, "wide calls give way");
        NS_TEST_EXPECT_MSG_GT(network.GetCounts(1).active, 150, "to narrow ones");
        // No wide call is sent now, so only probes can tell that the price falls.
        Network::Run(100);
        NS_TEST_EXPECT_MSG_GT(network.RunAndCount(0, 150), 33, "wide calls return");
    }
};

class StaleStateTest : public TestCase
{
  public:
    StaleStateTest()
        : TestCase("WSP blocks more with rare advertisements, on the same arrivals")
    {
    }

  private:
    static CallCounts Count(double interval)
    {
        Network network(5, {{0, 1}, {1, 2}, {1, 3}, {2, 4}, {3, 4}}, 50);
        network.devices[0].Get(0)->SetAttribute("DataRate", DataRateValue(1000 * te::CALL_RATE));
        network.qos.SetAlgorithm(WSP);
        network.qos.SetRouterAttribute("UpdateInterval", TimeValue(Seconds(interval)));
        network.Add(0, 4, Network::MakeCalls(7, 10));
        network.Install();
        Network::Run(400);
        return network.GetCounts(0);
    }

    void DoRun() override
    {
        const CallCounts fresh = Count(0.2);
        const CallCounts stale = Count(30);
        NS_TEST_EXPECT_MSG_LT(fresh.GetBlocked(), fresh.admitted / 100, "with fresh state");
        NS_TEST_EXPECT_MSG_GT(stale.GetBlocked(), stale.admitted / 10, "with stale state");
        NS_TEST_EXPECT_MSG_EQ(fresh.admitted + fresh.GetBlocked(),
                              stale.admitted + stale.GetBlocked(),
                              "the arrivals");
    }
};

class StepWarningTest : public TestCase
{
  public:
    StepWarningTest()
        : TestCase("a step above the bound of proposition 2 gives a warning")
    {
    }

  private:
    static bool Warns(double step)
    {
        Network network(3, TRIANGLE, 100);
        network.qos.SetSharedCapacity(true);
        network.qos.SetAlgorithm(DUAL,
                                 "DualSteps",
                                 UintegerValue(1),
                                 "ExtraHops",
                                 UintegerValue(1));
        network.qos.SetRouterAttribute("StepSize", DoubleValue(step));
        for (uint32_t i = 0; i < 3; ++i)
        {
            network.Add(i, (i + 1) % 3, Network::MakeCalls(i == 2 ? 3 : 1, 100));
        }
        network.Install();
        Network::Run(1);
        return !network.qos.CheckStepSizes().empty();
    }

    void DoRun() override
    {
        const double bound = 1.0 / (2 * 3 * 2 * 300);
        NS_TEST_EXPECT_MSG_EQ(Warns(0.99 * bound), false, "just below");
        NS_TEST_EXPECT_MSG_EQ(Warns(1.01 * bound), true, "just above");
    }
};

class QosRoutingSuite : public TestSuite
{
  public:
    QosRoutingSuite()
        : TestSuite("multipath-te-qos-routing")
    {
        AddTestCase(new TriangleTest("the defaults", [](QosRoutingHelper&) {}));
        AddTestCase(new TriangleTest("adaptive steps", [](QosRoutingHelper& qos) {
            qos.SetRouterAttribute("AdaptiveStep", BooleanValue(true));
        }));
        AddTestCase(new TriangleTest("estimated holding times", [](QosRoutingHelper& qos) {
            qos.SetAlgorithm(DUAL, "KnownHoldingTimes", BooleanValue(false));
        }));
        AddTestCase(new TriangleTest("advertised prices", [](QosRoutingHelper& qos) {
            qos.SetAlgorithm(DUAL, "AdvertisedPrices", BooleanValue(true));
            qos.SetRouterAttribute("UpdateInterval", TimeValue(Seconds(20)));
        }));
        AddTestCase(new ShortcutTest);
        AddTestCase(new DelayTest(DUAL));
        AddTestCase(new DelayTest(WSP));
        AddTestCase(new RevenueTest);
        AddTestCase(new StaleStateTest);
        AddTestCase(new StepWarningTest);
    }
};

QosRoutingSuite g_qosRoutingSuite;

} // namespace
} // namespace ns3
