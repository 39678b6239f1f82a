// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/te-call-graph.h"

#include <algorithm>
#include <cmath>
#include <gtest/gtest.h>
#include <random>

namespace ns3::te
{
namespace
{

constexpr double FAR = std::numeric_limits<double>::infinity();
constexpr uint32_t NODES = 7;

CallGraph
MakeRandomGraph(std::mt19937& random)
{
    CallGraph graph(NODES);
    for (uint32_t a = 0; a < NODES; ++a)
    {
        for (uint32_t b = 0; b < a; ++b)
        {
            if (random() % 2 == 0)
            {
                graph.AddLinks({a, b, 1, static_cast<double>(random() % 5)}, 1);
            }
        }
    }
    return graph;
}

/// @return Every path from the first node to the last, by trying every order of the nodes.
std::vector<CallRoute>
ListAll(const CallGraph& graph, double maxDelay)
{
    std::vector<CallRoute> routes;
    std::vector<uint32_t> order{0, 1, 2, 3, 4, 5, 6};
    do
    {
        const auto end = std::find(order.begin(), order.end(), NODES - 1) + 1;
        const CallRoute route = graph.GetRoute({order.begin(), end});
        if (!route.empty() && std::is_sorted(end, order.end()) && graph.GetDelay(route) <= maxDelay)
        {
            routes.push_back(route);
        }
    } while (std::next_permutation(order.begin() + 1, order.end()));
    return routes;
}

TEST(CallGraphs, SearchesAgreeWithBruteForce)
{
    std::mt19937 random(2);
    int found = 0;
    for (int trial = 0; trial < 300; ++trial)
    {
        const CallGraph graph = MakeRandomGraph(random);
        const CallGraph::Query query{0, NODES - 1, trial % 2 == 0 ? FAR : random() % 8};
        std::vector<CallGraph::Metric> metrics(graph.GetLinks().size());
        for (auto& metric : metrics)
        {
            metric = {random() % 8 == 0 ? FAR : 1 + random() % 3, 1.0 * (random() % 9)};
        }
        const auto judge = [&](const CallRoute& route) {
            std::pair<double, double> rank{0, -FAR};
            for (uint32_t link : route)
            {
                rank = {rank.first + metrics[link].cost,
                        std::max(rank.second, -metrics[link].width)};
            }
            return rank;
        };
        std::vector<CallRoute> all = ListAll(graph, query.maxDelay);
        std::pair<double, double> best{FAR, 0};
        size_t fewest = NODES;
        for (const CallRoute& route : all)
        {
            best = std::min(best, judge(route));
            fewest = std::min(fewest, route.size());
        }
        const CallRoute cheapest = graph.FindCheapest(query, metrics);
        ASSERT_EQ(cheapest.empty(), std::isinf(best.first)) << trial;
        if (!cheapest.empty())
        {
            ++found;
            EXPECT_TRUE(graph.Satisfies(cheapest, query));
            EXPECT_EQ(judge(cheapest), best) << trial;
        }

        const uint32_t extra = trial % 3;
        const auto tooLong = [&](const CallRoute& route) { return route.size() > fewest + extra; };
        all.erase(std::remove_if(all.begin(), all.end(), tooLong), all.end());
        const std::vector<CallRoute> listed = graph.ListShortest(query, extra, 1000);
        EXPECT_TRUE(std::is_permutation(listed.begin(), listed.end(), all.begin(), all.end()));
        EXPECT_TRUE(std::is_sorted(listed.begin(), listed.end(), [](auto& a, auto& b) {
            return a.size() < b.size();
        }));
        EXPECT_EQ(graph.ListShortest(query, extra, 2).size(), std::min<size_t>(all.size(), 2));
    }
    EXPECT_GT(found, 150);
}

TEST(CallGraphs, ListingStopsEarlyOnAGrid)
{
    constexpr uint32_t SIDE = 30;
    CallGraph graph(SIDE * SIDE);
    for (uint32_t i = 0; i < SIDE; ++i)
    {
        for (uint32_t j = 0; j + 1 < SIDE; ++j)
        {
            graph.AddLinks({i * SIDE + j, i * SIDE + j + 1, 1, 1}, 1);
            graph.AddLinks({j * SIDE + i, (j + 1) * SIDE + i, 1, 1}, 1);
        }
    }
    EXPECT_EQ(graph.ListShortest({0, SIDE * SIDE - 1, FAR}, 8, 10).size(), 10U);
}

TEST(CallGraphs, ADelayBoundForgivesRounding)
{
    CallGraph graph(3);
    graph.AddLinks({0, 1, 1, 0.1}, 1);
    graph.AddLinks({1, 2, 1, 0.2}, 1);
    EXPECT_EQ(graph.FindShortest({0, 2, 0.3}).size(), 2U);
    EXPECT_TRUE(graph.FindShortest({0, 2, 0.299}).empty());
}

} // namespace
} // namespace ns3::te
