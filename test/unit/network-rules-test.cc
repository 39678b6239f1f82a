// SPDX-License-Identifier: GPL-2.0-only

#include "te-input-fixtures.h"

namespace ns3::te::test
{
namespace
{

using testing::HasSubstr;
using testing::Not;

const char* const LINE = "from,to,capacity_mbps\nA,B,10\nB,C,20\nX,Y,5\n";

std::string
ListGml(const std::string& edges)
{
    return Describe(LoadTexts(
        "graph [ node [ id 1 label \"A\" ] node [ id 2 label \"B\" ] node [ id 3 label \"C\" ]\n" +
        edges + "]"));
}

TEST(NetworkRules, MergesParallelLinksUnderTheLowestWeight)
{
    const auto listing =
        ListGml("edge [ source 1 target 2 capacity \"1G\" weight 10 delay \"1ms\" ]\n"
                "edge [ source 2 target 1 capacity \"2G\" weight 5 delay \"3ms\" ]\n"
                "edge [ source 3 target 3 ]");
    EXPECT_THAT(listing, HasSubstr("link A B capacity=3000000000 delay=0.003 weight=5 "));
    EXPECT_THAT(listing, HasSubstr("link B A capacity=3000000000 delay=0.003 weight=5 "));
    EXPECT_THAT(listing, HasSubstr("note t:3: parallel links of unequal weight were merged"));
    EXPECT_THAT(listing, HasSubstr("note t:4: self-loops were dropped (1 in all)"));
    EXPECT_THAT(listing, HasSubstr("2 separate components"));
    EXPECT_THAT(listing, Not(HasSubstr("link C")));
}

TEST(NetworkRules, KeepsUnequalDirectionsAndMirrorsSingleOnes)
{
    const auto listing = ListGml("directed 1 edge [ source 1 target 2 capacity \"1M\" delay 1 ]\n"
                                 "edge [ source 2 target 1 capacity \"2M\" delay 3 ]\n"
                                 "edge [ source 3 target 2 capacity \"4M\" delay 5 ]");
    EXPECT_THAT(listing, HasSubstr("link A B capacity=1000000 delay=0.002 "));
    EXPECT_THAT(listing, HasSubstr("link B A capacity=2000000 delay=0.002 "));
    EXPECT_THAT(listing, HasSubstr("link B C capacity=4000000 delay=0.005 "));
    for (const char* note : {"t:4: links given one way",
                             "t:2: links keep a different",
                             "t:2: links with unequal delays",
                             "as milliseconds"})
    {
        EXPECT_THAT(listing, HasSubstr(note));
    }
}

TEST(NetworkRules, FillsGapsWithTheMedian)
{
    const auto listing =
        Describe(LoadTexts("a,b,bw_mbps,metric\n1,2,1,7\n2,3,5,8\n3,4,90,9\n4,5,,\n"));
    EXPECT_THAT(listing, HasSubstr("link 4 5 capacity=5000000 delay=0.001 weight=8 "));
    EXPECT_THAT(listing, HasSubstr("t:5: links with no capacity got 5 Mbit/s, the median"));
    EXPECT_EQ(LoadTexts("from,to\nA,B\n").links[0].capacity, 1e9);
}

TEST(NetworkRules, TakesDelaysFromDistance)
{
    const auto delay = [](const std::string& longitude) {
        return LoadTexts("graph [ node [ id 1 Longitude 0 Latitude 0 ] node [ id 2 Latitude 0 "
                         "Longitude " +
                         longitude + " ] edge [ source 1 target 2 ] ]")
            .links[0]
            .delay;
    };
    EXPECT_NEAR(delay("90"), 0.05, 1e-4); // A quarter of the equator is 10,000 km.
    EXPECT_EQ(delay("0"), 1e-5);
    EXPECT_EQ(delay("640"), 0.001);
}

TEST(NetworkRules, NamesRepeatedLabelsApart)
{
    const std::string twins = "graph [ node [ id 1 label \"Troy\" ] node [ id 2 label \"Troy\" ] "
                              "edge [ source 1 target 2 ] ]";
    EXPECT_EQ(LoadTexts(twins, {"from,to,rate\nTroy#2,1,5M"}).demands[0].name, "Troy#2->Troy#1");
    EXPECT_THAT(GetRefusal([&] { LoadTexts(twins, {"from,to,rate\nTroy,1,5M"}); }),
                HasSubstr("0:2: 'Troy' is ambiguous"));
}

TEST(NetworkRules, MendsDemands)
{
    const Scenario scenario =
        LoadTexts(LINE, {"from,to,rate\nA,C,1\na,c,2\nA,A,1\nA,X,1\nB,A,0\n"});
    ASSERT_EQ(scenario.demands.size(), 1U);
    EXPECT_EQ(scenario.demands[0].rate, 3e6);
    for (const char* note : {"0:2: rates without a unit",
                             "0:3: further demands",
                             "0:4: demands from a node to itself",
                             "0:5: demands between separate"})
    {
        EXPECT_THAT(scenario.notes, testing::Contains(HasSubstr(note)));
    }
    EXPECT_THAT(GetRefusal([] { LoadTexts(LINE, {"from,to,rate\nA,X,1\n"}); }),
                HasSubstr("0:2: no demand has a rate"));
}

TEST(NetworkRules, ReadsBareRatesInTheUnitOfTheCapacities)
{
    for (const auto& [capacity, unit] : {std::pair{"100", 1e6}, {"100000000", 1}})
    {
        const Scenario scenario =
            LoadTexts(std::string("from,to,capacity\nA,B,") + capacity, {"from,to,rate\nA,B,50"});
        EXPECT_EQ(scenario.links[0].capacity, 1e8);
        EXPECT_EQ(scenario.demands[0].rate, 50 * unit);
    }
}

TEST(NetworkRules, ReplaysMatrices)
{
    NetworkFiles files;
    files.matrixInterval = 60;
    const std::string header = "from,to,rate_bps\n";
    const Scenario scenario =
        LoadTexts(LINE,
                  {header + "A,B,1\nA,C,2", header + "A,C,2\nC,A,3", header + "A,B,4"},
                  files);
    EXPECT_EQ(scenario.duration, 180);
    EXPECT_THAT(GetStateAt(scenario, 59).rates, testing::ElementsAre(1, 2, 0));
    EXPECT_THAT(GetStateAt(scenario, 60).rates, testing::ElementsAre(0, 2, 3));
    EXPECT_THAT(GetStateAt(scenario, 120).rates, testing::ElementsAre(4, 0, 0));
    EXPECT_EQ(scenario.events.size(), 5U);
    files.matrixInterval = 0;
    EXPECT_THROW(LoadTexts(LINE, {header + "A,B,1", header + "A,B,2"}, files), InputError);
}

TEST(NetworkRules, ScalesGravityToTheBusiestLink)
{
    const Scenario scenario = LoadTexts(LINE);
    ASSERT_EQ(scenario.demands.size(), 8U);
    // A, B and C weigh 10, 30 and 20; A's two demands put 9 Mbit/s on its link.
    EXPECT_DOUBLE_EQ(scenario.demands[0].rate, 5.4e6);
    EXPECT_DOUBLE_EQ(scenario.demands[1].rate, 3.6e6);
}

TEST(NetworkRules, KeepsGravityToTheBestConnectedNodes)
{
    std::string links = "from,to\n";
    for (int i = 0; i < 100; ++i) // A ring with a leaf on each node.
    {
        const std::string node = std::to_string(i);
        links.append("leaf" + node)
            .append("," + node)
            .append("\n" + node)
            .append("," + std::to_string((i + 1) % 100) + "\n");
    }
    const auto listing = Describe(LoadTexts(links));
    EXPECT_THAT(listing, HasSubstr("only the 100 best-connected of 200"));
    EXPECT_THAT(listing, HasSubstr("demand 99->0 "));
    EXPECT_THAT(listing, Not(HasSubstr("demand leaf")));
}

TEST(NetworkRules, OrderOfLinksDoesNotMatter)
{
    const std::string nodes = "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] node [ id 4 ] ";
    const std::string upper =
        "edge [ source 1 target 2 capacity 1 ] edge [ source 2 target 4 capacity 1 ] ";
    const std::string lower =
        "edge [ source 3 target 1 capacity 9 ] edge [ source 4 target 3 capacity 9 ] ";
    EXPECT_EQ(Describe(LoadTexts(nodes + upper + lower + "]")),
              Describe(LoadTexts(nodes + lower + upper + "]")));
}

TEST(NetworkRules, MarksOverlayNodes)
{
    NetworkFiles files;
    files.overlayNodes = {"x"};
    const auto listing = Describe(LoadTexts(LINE, {"from,to,rate\nA,C,1"}, files));
    EXPECT_THAT(listing,
                HasSubstr("node A overlay\nnode B\nnode C overlay\nnode X overlay\nnode Y\n"));
    EXPECT_THAT(GetRefusal([&] { LoadTexts(LINE, {}, files); }), HasSubstr("at least two"));
    files.overlayNodes = {"A", "C"};
    EXPECT_EQ(LoadTexts(LINE, {}, files).demands.size(), 2U);
    files.overlayNodes = {"A", "CC"};
    EXPECT_EQ(GetRefusal([&] { LoadTexts(LINE, {}, files); }),
              "--overlayNodes: unknown node 'CC'; the nearest valid name is 'C'");
}

} // namespace
} // namespace ns3::te::test
