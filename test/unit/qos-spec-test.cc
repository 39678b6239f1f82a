// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/te-input-error.h"
#include "ns3/te-scenario-file.h"

#include <filesystem>
#include <fstream>
#include <gtest/gtest.h>
#include <unistd.h>

namespace ns3::te
{
namespace
{

/// @return A triangle with these lines, the first of them line 5, in its `qos` table.
Scenario
Parse(const std::string& qos, const std::string& top = "")
{
    return ParseScenario({"t.toml",
                          "nodes = ['A', 'B', 'New York', 'lone']\n"
                          "linkDefaults = { capacity = '1Mbps', delay = '1ms' }\n"
                          "link = [{ from = 'A', to = 'B' }, { from = 'B', to = 'New York' }, "
                          "{ from = 'A', to = 'New York' }]\n" +
                              top + "[qos]\n" + qos});
}

std::vector<ClassSpec>
GetClasses(const Scenario& scenario)
{
    return scenario.qos.value_or(QosSpec()).classes;
}

template <typename Action>
void
ExpectRefusal(Action action, const std::string& place, const std::string& cause)
{
    try
    {
        action();
        ADD_FAILURE() << "accepted, despite: " << cause;
    }
    catch (const InputError& error)
    {
        const std::string message = error.what();
        EXPECT_NE(message.find(place), std::string::npos) << message;
        EXPECT_NE(message.find(cause), std::string::npos) << message;
    }
}

TEST(QosSpecs, ReadsClassesOverTheirDefaults)
{
    const auto classes = GetClasses(
        Parse("classDefaults = { arrivalRate = 2, holding = 'pareto', revenue = 3 }\n"
              "class = [{ from = 'A', to = 'B', bandwidth = '1kbps', maxDelay = '2ms', paths = "
              "[['A', 'New York', 'B']] }, { from = 'A', to = 'B', utility = 'linear', wave = { "
              "shape = 'square', arrivalRate = 5, period = '1min' } }]\n"
              "everyPair = [{ name = 'voice', nodes = ['A', 'B', 'New York'] }]"));
    ASSERT_EQ(classes.size(), 8U);
    EXPECT_EQ(classes[0].calls.bandwidth, 1000);
    EXPECT_EQ(classes[0].calls.revenue, 3);
    EXPECT_EQ(classes[0].paths, (std::vector<std::vector<uint32_t>>{{0, 2, 1}}));
    EXPECT_EQ(classes[1].name, "A->B#2");
    EXPECT_EQ(classes[1].calls.utility, CallClass::LINEAR);
    EXPECT_EQ(classes[1].calls.GetArrivalRate(31), 5);
    EXPECT_EQ(classes[7].name, "voice:New York->B");
    EXPECT_EQ(classes[7].calls.arrivalRate, 1);
    EXPECT_EQ(classes[7].calls.holding, CallClass::PARETO);
}

TEST(QosSpecs, NamesTheLineAndTheCause)
{
    const std::vector<std::pair<std::string, std::string>> cases{
        {"to = 'B'", "need an 'arrivalRate'"},
        {"to = 'A', arrivalRate = 1", "to itself"},
        {"to = 'lone', arrivalRate = 1", "has no path"},
        {"to = 'B', arrivalRate = -1", "arrivalRate"},
        {"to = 'B', arivalRate = 1", "'arrivalRate'"},
        {"to = 'B', arrivalRate = 1, revenue = 0", "revenue"},
        {"to = 'B', arrivalRate = 1, utility = 'linaer'", "'linear'"},
        {"to = 'B', arrivalRate = 1, holding = 'pareto', paretoShape = 1", "paretoShape"},
        {"to = 'B', arrivalRate = 1, paretoShape = 2", "needs holding"},
        {"to = 'B', arrivalRate = 1, maxDelay = '0.5ms'", "within its 'maxDelay'"},
        {"to = 'B', arrivalRate = 1, wave = { shape = 'square', arrivalRate = 2 }", "period"},
        {"to = 'B', arrivalRate = 1, paths = [['New York']]", "must list all its nodes"},
        {"to = 'B', arrivalRate = 1, paths = [['A', 'lone', 'B']]", "no link joins"},
        {"to = 'B', arrivalRate = 1, maxDelay = '1ms', paths = [['A', 'New York', 'B']]", "above"}};
    for (const auto& entry : cases)
    {
        ExpectRefusal([&] { Parse("class = [{ from = 'A', " + entry.first + " }]"); },
                      "t.toml:5",
                      entry.second);
    }
    const std::string calls = "class = [{ from = 'A', to = 'B', arrivalRate = 1 }]";
    ExpectRefusal([] { Parse(""); }, "t.toml:4", "there are no calls");
    ExpectRefusal([&] { Parse("paths = 'no-such.csv'\n" + calls); }, "t.toml:5", "no file");
    ExpectRefusal([&] { Parse(calls, "demand = [{ from = 'A', to = 'B', rate = '1kbps' }]\n"); },
                  "t.toml:5",
                  "cannot share a scenario");
    ExpectRefusal(
        [&] {
            Parse("sharedCapacity = true\n" + calls,
                  "event = [{ at = 5, link = ['A', 'B'], capacity = '2Mbps', oneWay = true }]\n");
        },
        "t.toml:6",
        "differ at 5 s");
}

TEST(QosSpecs, LoadsThePathsOfAnEarlierRun)
{
    const std::string file = testing::TempDir() + "paths-" + std::to_string(getpid()) + ".csv";
    const auto load = [&](const std::string& text) {
        std::ofstream(file) << text;
        Scenario scenario =
            Parse("class = [{ name = 'c', from = 'A', to = 'B', arrivalRate = 1 }]");
        LoadCallPaths(file, scenario);
        return GetClasses(scenario)[0].paths;
    };
    using Paths = std::vector<std::vector<uint32_t>>;
    EXPECT_EQ(load("\xef\xbb\xbfNodes;Demand\r\nA New%20York B;c\r\nA B;c\r\nA B;c\r\n"),
              (Paths{{0, 2, 1}, {0, 1}}));
    EXPECT_EQ(load("algorithm,demand,nodes\nwsp,c,A New%20York B\ndual-price,c,A B\n"),
              (Paths{{0, 1}}));
    EXPECT_EQ(load("algorithm,demand,nodes\nwsp,c,A B\n"), (Paths{{0, 1}}));
    ExpectRefusal([&] { load("demand,nodes\nd,A B\n"); }, ".csv:2", "unknown class 'd'");
    ExpectRefusal([&] { load("demand,nodes\nc,A Q B\n"); }, ".csv:2", "unknown node 'Q'");
    ExpectRefusal([&] { load("demand,nodes\nc,B A\n"); }, ".csv:2", "must list all its nodes");
    ExpectRefusal([&] { load("demand,nodes\nc,A B A B\n"); }, ".csv:2", "twice");
    ExpectRefusal([&] { load("demand,nodes\n"); }, ".csv:1", "no paths");
    ExpectRefusal([&] { load("from,to\nA,B\n"); }, ".csv:1", "no header");
    std::filesystem::remove(file);
}

TEST(QosSpecs, BuiltInScenariosLoad)
{
    EXPECT_EQ(GetClasses(LoadScenario("qos-triangle")).size(), 3U);
    EXPECT_EQ(GetClasses(LoadScenario("qos-shortcut")).size(), 1U);
    EXPECT_EQ(GetClasses(LoadScenario("qos-isp")).size(), 19U * 18);
}

} // namespace
} // namespace ns3::te
