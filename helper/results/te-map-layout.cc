// SPDX-License-Identifier: GPL-2.0-only

#include "te-map-layout.h"

// GCC takes the empty optional in Boost's edge iterator for a value that was never set.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/connected_components.hpp>
#include <boost/graph/fruchterman_reingold.hpp>
#include <boost/graph/kamada_kawai_spring_layout.hpp>
#include <cmath>
#include <map>
#include <set>

namespace ns3::te
{
namespace
{

using Graph = boost::adjacency_list<boost::vecS,
                                    boost::vecS,
                                    boost::undirectedS,
                                    boost::no_property,
                                    boost::property<boost::edge_weight_t, double>>;
using Plane = boost::square_topology<>;

constexpr size_t MAX_SPRING_NODES = 600; ///< Springs join all pairs, so they cost its square.
constexpr double GOLDEN_ANGLE = 2.399963;

/// @return The network, with an edge added to tie on each part that is cut off.
Graph
MakeConnectedGraph(const Scenario& scenario)
{
    Graph graph(scenario.nodes.size());
    for (size_t i = 0; i < scenario.links.size(); i += 2)
    {
        add_edge(scenario.links[i].from, scenario.links[i].to, 1.0, graph);
    }
    std::vector<int> parts(scenario.nodes.size());
    boost::connected_components(graph, parts.data());
    std::set<int> tied{parts[0]};
    for (size_t node = 0; node < parts.size(); ++node)
    {
        if (tied.insert(parts[node]).second)
        {
            add_edge(0, node, 2.0, graph);
        }
    }
    return graph;
}

/// @return Point i of a sunflower's spiral, whose points are about one apart.
MapPoint
GetSpiralPoint(size_t i)
{
    const double radius = 0.6 * std::sqrt(i);
    return {radius * std::cos(i * GOLDEN_ANGLE), radius * std::sin(i * GOLDEN_ANGLE)};
}

std::vector<MapPoint>
LayOutByForces(const Graph& graph)
{
    const size_t count = num_vertices(graph);
    const Plane plane(std::sqrt(count));
    std::vector<Plane::point_type> points(count);
    std::vector<MapPoint> places(count);
    for (size_t i = 0; i < count; ++i)
    {
        places[i] = GetSpiralPoint(i);
        points[i][0] = places[i].x;
        points[i][1] = places[i].y;
    }
    const auto positions =
        boost::make_iterator_property_map(points.begin(), get(boost::vertex_index, graph));
    if (count <= MAX_SPRING_NODES)
    {
        // The limit on moves matters: Newton's method can cycle.
        auto done = [moves = 200 * count](double force, auto, const Graph&, bool) mutable {
            moves -= moves > 0 ? 1 : 0;
            return moves == 0 || !(force > 1e-3);
        };
        boost::kamada_kawai_spring_layout(graph,
                                          positions,
                                          get(boost::edge_weight, graph),
                                          plane,
                                          boost::edge_length(1.0),
                                          done);
    }
    else
    {
        boost::fruchterman_reingold_force_directed_layout(graph, positions, plane);
    }
    for (size_t i = 0; i < count; ++i)
    {
        if (std::isfinite(points[i][0] + points[i][1]))
        {
            places[i] = {points[i][0], points[i][1]};
        }
    }
    return places;
}

/// @return The given places, with each other node amid its neighbours; nothing if too few differ.
std::vector<MapPoint>
LayOutByCoordinates(const Scenario& scenario, const Graph& graph)
{
    const size_t count = scenario.nodes.size();
    std::vector<MapPoint> places(count);
    std::vector<size_t> unplaced;
    std::set<std::pair<double, double>> distinct;
    for (size_t i = 0; i < count; ++i)
    {
        if (const NodeSpec& node = scenario.nodes[i]; node.x && node.y)
        {
            places[i] = {*node.x, *node.y};
            distinct.emplace(*node.x, *node.y);
        }
        else
        {
            unplaced.push_back(i);
        }
    }
    if (distinct.size() * 2 <= count)
    {
        return {};
    }
    for (int sweep = 0; sweep < 200; ++sweep)
    {
        for (const size_t node : unplaced)
        {
            places[node] = {};
            for (auto [next, end] = adjacent_vertices(node, graph); next != end; ++next)
            {
                places[node].x += places[*next].x / degree(node, graph);
                places[node].y += places[*next].y / degree(node, graph);
            }
        }
    }
    return places;
}

void
FitToUnitSquare(std::vector<MapPoint>& places)
{
    MapPoint low = places[0];
    MapPoint high = places[0];
    for (const auto& place : places)
    {
        low = {std::min(low.x, place.x), std::min(low.y, place.y)};
        high = {std::max(high.x, place.x), std::max(high.y, place.y)};
    }
    const double size = std::max({high.x - low.x, high.y - low.y, 1e-12});
    for (auto& place : places)
    {
        place = {(place.x - low.x) / size, (place.y - low.y) / size};
    }
}

/// Fan out nodes that share a place, as routers in one city do.
void
Separate(std::vector<MapPoint>& places)
{
    std::map<std::pair<long, long>, size_t> crowds;
    for (auto& place : places)
    {
        const MapPoint shift =
            GetSpiralPoint(crowds[{std::lround(place.x * 200), std::lround(place.y * 200)}]++);
        place = {place.x + 0.03 * shift.x, place.y + 0.03 * shift.y};
    }
}

} // namespace

std::vector<MapPoint>
LayOutNetwork(const Scenario& scenario)
{
    if (scenario.nodes.size() < 2)
    {
        return std::vector<MapPoint>(scenario.nodes.size());
    }
    const Graph graph = MakeConnectedGraph(scenario);
    auto places = LayOutByCoordinates(scenario, graph);
    if (places.empty())
    {
        places = LayOutByForces(graph);
    }
    FitToUnitSquare(places);
    Separate(places);
    FitToUnitSquare(places);
    return places;
}

} // namespace ns3::te
