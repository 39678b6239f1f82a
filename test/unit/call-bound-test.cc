// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/te-call-bound.h"
#include "ns3/te-dual-price.h"

#include <gtest/gtest.h>
#include <random>

namespace ns3::te
{
namespace
{

constexpr double FAR = std::numeric_limits<double>::infinity();

class CallBounds : public testing::Test
{
  protected:
    void SetUp() override
    {
        m_triangle.AddLinks({0, 1, 100, 1}, 100);
        m_triangle.AddLinks({1, 2, 100, 1}, 100);
        m_triangle.AddLinks({2, 0, 100, 1}, 100);
        if (const std::string failure = Solve({{{0, 1, FAR}, 1, 1, 1, 0}}).failure;
            failure.find("PATH") != std::string::npos)
        {
            GTEST_SKIP() << failure;
        }
    }

    CallBound Solve(const std::vector<CallLoad>& classes) const
    {
        return SolveCallBound(m_triangle, m_capacities, classes, 60);
    }

    CallGraph m_triangle{3, true};
    std::vector<double> m_capacities = std::vector<double>(6, 100);
};

TEST_F(CallBounds, SolvesThePapersTriangle)
{
    const CallBound bound = Solve(
        {{{0, 1, FAR}, 100, 1, 1, 1}, {{1, 2, FAR}, 100, 1, 1, 1}, {{2, 0, FAR}, 300, 1, 1, 1}});
    ASSERT_EQ(bound.failure, "");
    EXPECT_NEAR(bound.revenue, 280, 0.05);
    EXPECT_NEAR(bound.admitted[0], 0.8, 2e-4);
    EXPECT_NEAR(bound.admitted[2], 0.4, 2e-4);
    for (uint32_t link = 0; link < 6; ++link)
    {
        EXPECT_NEAR(bound.prices[link], link < 4 ? 1.25 : 2.5, 2e-3);
    }
}

TEST_F(CallBounds, LinearUtilitiesFavourRevenuePerBandwidth)
{
    // 200 units reach node 1. The small calls earn more for each, and take 120 of them.
    const CallBound bound = Solve({{{0, 1, FAR}, 120, 1, 1, 0}, {{0, 1, FAR}, 100, 4, 3, 0}});
    EXPECT_NEAR(bound.revenue, 120 + 20 * 3, 1e-4);
    EXPECT_NEAR(bound.prices[0], 0.75, 1e-6);
}

TEST_F(CallBounds, HonoursDelayBoundsAndFailures)
{
    EXPECT_NEAR(Solve({{{0, 1, 1.5}, 500, 1, 1, 1}}).revenue, 100, 1e-4);
    EXPECT_NEAR(Solve({{{0, 1, 2.5}, 500, 1, 1, 1}}).revenue, 200, 1e-4);
    m_capacities[0] = m_capacities[1] = 0;
    EXPECT_NEAR(Solve({{{0, 1, 2.5}, 500, 1, 1, 1}}).revenue, 100, 1e-4);
    const CallBound cutOff = Solve({{{0, 1, 1.5}, 500, 1, 1, 1}, {{1, 2, FAR}, 0, 1, 1, 1}});
    EXPECT_EQ(cutOff.failure, "");
    EXPECT_EQ(cutOff.revenue, 0);
}

TEST_F(CallBounds, EveryClassGetsWhatItWantsAtThePrices)
{
    std::mt19937 random(3);
    for (int trial = 0; trial < 5; ++trial)
    {
        std::vector<CallLoad> classes;
        for (uint32_t i = 0; i < 6; ++i)
        {
            const auto draw = [&](uint32_t most) { return 1.0 + random() % most; };
            classes.push_back({{i % 3, (i + 1) % 3, FAR}, draw(200), draw(3), draw(5), draw(3)});
        }
        const CallBound bound = Solve(classes);
        ASSERT_EQ(bound.failure, "");
        const double all = bound.prices[0] + bound.prices[2] + bound.prices[4];
        for (size_t i = 0; i < classes.size(); ++i)
        {
            const CallLoad& calls = classes[i];
            const double direct = bound.prices[2 * (i % 3)];
            const double cost = std::min(direct, all - direct) * calls.bandwidth / calls.revenue;
            const double share = bound.admitted[i];
            EXPECT_GE(GetMarginalUtility(calls.fairness, share - 3e-4), cost);
            EXPECT_TRUE(share > 0.999 || GetMarginalUtility(calls.fairness, share + 3e-4) <= cost);
        }
    }
}

} // namespace
} // namespace ns3::te
