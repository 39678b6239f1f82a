// SPDX-License-Identifier: GPL-2.0-only

#include "te-input-fixtures.h"

#include "ns3/fifo-queue-disc.h"
#include "ns3/te-shortest-tree.h"
#include "ns3/udp-socket.h"

#include <algorithm>

namespace ns3::te::test
{
namespace
{

using testing::HasSubstr;

/// Three lines, to which a test adds.
const char* const TRIANGLE = R"(nodes = ["A", "B", "Relay", "Plain", "Island"]
linkDefaults.capacity = "10Mbps"
link = [{from = "A", to = "B"}, {from = "A", to = "Relay"}, {from = "Relay", to = "B"}, {from = "B", to = "Plain"}]
)";

/// Expect each text, put on line 4 and followed by the rest, to be refused there for its cause.
void
ExpectRefusals(const std::vector<std::pair<std::string, std::string>>& cases,
               const std::string& rest)
{
    for (const auto& [text, cause] : cases)
    {
        std::string file = TRIANGLE;
        file.append(text).append("\n").append(rest);
        EXPECT_THAT(GetRefusal([&] {
                        ParseScenario({"s.toml", file});
                    }),
                    testing::AllOf(testing::StartsWith("s.toml:4: "), HasSubstr(cause)))
            << text;
    }
}

const char* const TRAFFIC =
    "overlay = ['Relay']\ndemand = [{from = 'A', to = 'B', rate = '1Mbps'}]";

/// @return The names along the shortest route, without the first.
std::string
GetRoute(const Scenario& scenario, uint32_t from, uint32_t to)
{
    std::vector<double> weights(scenario.links.size());
    std::transform(scenario.links.begin(),
                   scenario.links.end(),
                   weights.begin(),
                   [](const auto& link) { return link.weight; });
    ShortestTree tree(scenario, GetStateAt(scenario, 0).capacities);
    tree.Grow(from, weights);
    std::string route;
    for (; to != from; to = scenario.links[tree.GetParent(to)].from)
    {
        route.insert(0, " " + scenario.nodes[to].name);
    }
    return route;
}

TEST(ScenarioFile, LoadsEveryBuiltInScenario)
{
    EXPECT_THAT(GetBuiltInScenarios(), testing::IsSupersetOf({"isp", "three-links"}));
    for (const auto& name : GetBuiltInScenarios())
    {
        EXPECT_EQ(LoadScenario(name).name, name);
    }
    EXPECT_THAT(GetRefusal([] { LoadScenario("3-links"); }), HasSubstr("'three-links'"));
}

TEST(ScenarioFile, ThreeLinksHasThePapersPaths)
{
    const Scenario scenario = LoadScenario("three-links");
    std::vector<std::string> paths;
    for (const auto& demand : scenario.demands)
    {
        paths.push_back(GetRoute(scenario, demand.source, demand.destination));
        for (const auto& relays : demand.paths.value_or(std::vector<std::vector<uint32_t>>()))
        {
            paths.push_back(GetRoute(scenario, demand.source, relays[0]) +
                            GetRoute(scenario, relays[0], demand.destination));
        }
    }
    EXPECT_THAT(paths,
                testing::ElementsAre(" A2 B2 D1",
                                     " A1 B1 D1",
                                     " A3 B3 D2",
                                     " A2 B2 D2",
                                     " A3 B3 D3",
                                     " A1 B1 D3",
                                     " B1",
                                     " B2",
                                     " B3"));
}

TEST(ScenarioFile, IspHas78Paths)
{
    size_t paths = 0;
    for (const auto& demand : LoadScenario("isp").demands)
    {
        paths += demand.paths ? 1 + demand.paths->size() : 0;
    }
    EXPECT_EQ(paths, 78U);
}

TEST(ScenarioFile, RefusesBadSettings)
{
    ExpectRefusals({{"duraton = 5", "unknown key 'duraton'; the nearest valid name is 'duration'"},
                    {"format = 2\nnovelty = 1", "format 2 needs a newer"},
                    {"duration = 0", "at least a microsecond"},
                    {"duration = nan", "not a finite time"},
                    {"duration = 00:01:30", "times of day"},
                    {"positions.Zürich = [1, 2]", "'ü' may stand only inside straight quotes"},
                    {R"(name = """\ü""")", "unknown escape sequence"},
                    {"x = 7['Þ']", "not valid TOML"},
                    {"[[=]]", "not valid TOML"},
                    {"x = [}]", "not valid TOML"},
                    {"duration = [1]", "needs a single value"},
                    {"duration = '5s", "not valid TOML"},
                    {"controlLoss = 30", "over the limit"},
                    {"cost = 'sqare'", "nearest valid name is 'square'"},
                    {"positions.A = [1]", "two numbers"},
                    {"positions.Relais = [1, 2]", "nearest valid name is 'Relay'"},
                    {"x" + Repeat(".x", 100000) + " = 1", "nested over the limit"},
                    {"x = " + Repeat("[", 40) + Repeat("]", 40), "nested over the limit"}},
                   TRAFFIC);
}

TEST(ScenarioFile, TakesUnicodeInStringsAndNoBreakSpaces)
{
    const std::string name = "\nname\u00a0= \"\"\"Z\\\n  ürich\\\\é\"\"\"";
    EXPECT_EQ(ParseScenario({"s", TRIANGLE + (TRAFFIC + name)}).name, "Zürich\\é");
}

TEST(ScenarioFile, RefusesBadLinks)
{
    for (const auto& [link, cause] : std::vector<std::pair<std::string, std::string>>{
             {"from = 1, to = 1, capacity = '1M'", "to itself"},
             {"from = 2, to = 1, capacity = '1M'", "already joined"},
             {"from = 1, to = 3", "needs a 'capacity'"},
             {"from = 1, capacity = '1M'", "needs the key 'to'"},
             {"from = 1, to = 3, capacity = 45", "needs a unit"},
             {"from = 1, to = 3, capacity = 0", "less than 1 bit/s"},
             {"from = 1, to = 3, capacity = '1M', weight = 0", "weight: '0' is not between"},
             {"from = 1, to = 3, capacity = '1M', reverse.delay = 1",
              "unknown reverse key 'delay'"}})
    {
        const std::string text =
            "nodes = [1, 2, 3]\nlink = [{from = 1, to = 2, capacity = '1M'},\n{" + link + "}]";
        EXPECT_THAT(GetRefusal([&] {
                        ParseScenario({"s", text});
                    }),
                    testing::AllOf(testing::StartsWith("s:3: "), HasSubstr(cause)));
    }
}

TEST(ScenarioFile, RefusesBadDemands)
{
    const std::string start = "demand = [{from = 'A', to = ";
    ExpectRefusals(
        {{start + "'Plane'}]", "unknown node 'Plane'; the nearest valid name is 'Plain'"},
         {start + "'A'}]", "starts and ends"},
         {start + "'Island'}]", "no links lead"},
         {start + "'B', rate = '-1Mbps'}]", "negative"},
         {start + "'B'}, {from = 'A', to = 'B'}]", "already has a demand"},
         {start + "'B', name = 'x'}, {from = 'B', to = 'A', name = 'x'}]", "taken"},
         {start + "'B', paths = ['Plain']}]", "not an overlay node"},
         {start + "'B', paths = ['Island']}]", "no links lead to relay"},
         {start + "'B', paths = [['A', 'Relay']]}]", "an end of the demand"},
         {start + "'B', paths = ['Relay', ['Relay']]}]", "listed twice"},
         {start + "'B', paths = [[]]}]", "1 to 8 relays"},
         {start + "'B', shares = [1]}]", "needs 'paths'"},
         {start + "'B', paths = ['Relay'], shares = [1]}]", "needs 2 values"},
         {start + "'B', paths = ['Relay'], shares = [0.5, 0.6]}]", "add up to 1.1"}},
        "overlay = ['Relay', 'Island']\ndemandDefaults.rate = '1Mbps'");
    EXPECT_THAT(GetRefusal([] { ParseScenario({"s", TRIANGLE}); }), HasSubstr("no traffic"));
}

TEST(ScenarioFile, NumbersCrossTrafficOnOnePair)
{
    const Scenario scenario = ParseScenario(
        {"s", TRIANGLE + Repeat("[[crossTraffic]]\nfrom = 'A'\nto = 'B'\nrate = 0\n", 5000)});
    EXPECT_EQ(scenario.demands.at(0).name, "cross:A->B");
    EXPECT_EQ(scenario.demands.at(1).name, "cross:A->B#2");
    EXPECT_EQ(scenario.demands.at(4999).name, "cross:A->B#5000");
}

TEST(ScenarioFile, RefusesBadEvents)
{
    const std::string start = "event = [{at = 5, ";
    ExpectRefusals(
        {{"event = [{at = 0, relay = 'Relay', state = 'down'}]", "after time 0"},
         {start + "state = 'down'}]", "an event needs"},
         {start + "demand = 'A-B', rate = 0}]", "nearest valid name is 'A->B'"},
         {start + "link = ['A', 'Plain'], state = 'down'}]", "no link joins"},
         {start + "link = ['A'], state = 'down'}]", "its two nodes"},
         {start + "link = ['A', 'B']}]", "'state' or 'capacity'"},
         {start + "link = ['A', 'B'], state = 'up', capacity = '1M'}]", "does not go with"},
         {start + "monitor = 'Plain', state = 'down'}]", "not an overlay node"},
         {start + "relay = 'Relay', state = 'dwn'}]", "nearest valid name is 'down'"},
         {start + "attributes = {'ns3::UdpSocket::IpTtl' = 1}}]", "not a kind of application"}},
        TRAFFIC);
}

TEST(ScenarioFile, RefusesBadAttributesWithoutAborting)
{
    // Naming these keeps their libraries linked.
    const std::string socket = "attributes.'" + UdpSocket::GetTypeId().GetName();
    const std::string queue = "attributes.'" + FifoQueueDisc::GetTypeId().GetName();
    const std::string start = "attributes.'ns3::";
    ExpectRefusals({{"attributes.Period = 1", "not of the form"},
                    {start + "UdpSockt::IpTtl' = 1", "nearest valid name is 'ns3::UdpSocket'"},
                    {socket + "::RcvBufSiz' = 1", "nearest valid name is 'RcvBufSize'"},
                    {start + "UdpSocketImpl::IpTtl' = 1", "set it as 'ns3::UdpSocket::IpTtl'"},
                    {socket + "::IpTtl' = 256", "0:255"},
                    {socket + "::IpTtl' = -1", "not between"},
                    {socket + "::IpTtl' = 1.5", "not a whole number"},
                    {socket + "::MtuDiscover' = 'maybe'", "not a valid value"},
                    {start + "ArpCache::DeadTimeout' = '5 parsecs'", "not a finite time"},
                    {start + "RateErrorModel::ErrorRate' = 'high'", "not a finite number"},
                    {start + "RateErrorModel::ErrorUnit' = 'ERROR_UNIT_PAGE'", "ERROR_UNIT_BYTE"},
                    {start + "RateErrorModel::RanVar' = 'ns3::Dice'", "not a valid value"},
                    {queue + "::MaxSize' = 'big'", "not a valid value"}},
                   TRAFFIC);
}

TEST(ScenarioFile, RespellsAttributesForNs3)
{
    const Scenario scenario = ParseScenario({"s", std::string(TRIANGLE) + TRAFFIC + R"(
        [attributes]
        "ns3::ArpCache::DeadTimeout" = "50 ms"
        "ns3::SimpleNetDevice::DataRate" = "1.5 Mbit/s"
        "ns3::FifoQueueDisc::MaxSize" = "10p")"});
    EXPECT_THAT(Describe(scenario),
                testing::EndsWith("attribute ns3::ArpCache::DeadTimeout 0.05s\n"
                                  "attribute ns3::SimpleNetDevice::DataRate 1500000bps\n"
                                  "attribute ns3::FifoQueueDisc::MaxSize 10p\n"));
}

} // namespace
} // namespace ns3::te::test
