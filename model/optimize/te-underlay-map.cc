// SPDX-License-Identifier: GPL-2.0-only

#include "te-underlay-map.h"

#include <algorithm>

namespace ns3::te
{

bool
UnderlayMap::Trace(uint32_t source,
                   const Relays& relays,
                   uint32_t destination,
                   std::vector<Hop>& hops) const
{
    hops.clear();
    uint32_t node = source;
    for (size_t leg = 0; leg <= relays.size(); ++leg)
    {
        const uint32_t target = leg < relays.size() ? relays[leg] : destination;
        const auto earlier = static_cast<std::ptrdiff_t>(hops.size());
        do
        {
            const Hop* hop = GetNextHop(node, target);
            if (hop == nullptr)
            {
                return false;
            }
            node = hop->to;
            if (node == source || std::any_of(hops.begin(),
                                              hops.begin() + earlier,
                                              [node](const Hop& old) { return old.to == node; }))
            {
                return false;
            }
            hops.push_back(*hop);
        } while (node != target);
    }
    return true;
}

void
UnderlayMap::SetRoutes(uint32_t target, const std::vector<std::vector<Hop>>& nextHops)
{
    std::vector<std::vector<uint32_t>> upstream(nodes.size());
    std::vector<size_t> waiting(nodes.size());
    for (uint32_t node = 0; node < nodes.size(); ++node)
    {
        if (node == target)
        {
            continue;
        }
        waiting[node] = nextHops[node].size();
        for (const Hop& hop : nextHops[node])
        {
            upstream[hop.to].push_back(node);
        }
    }

    // A node arrives once all its next hops do, which leaves out loops and dead ends.
    Routes routes;
    routes.order.push_back(target);
    for (size_t i = 0; i < routes.order.size(); ++i)
    {
        for (uint32_t node : upstream[routes.order[i]])
        {
            if (--waiting[node] == 0)
            {
                routes.order.push_back(node);
            }
        }
    }
    routes.begin.push_back(0);
    for (uint32_t node = 0; node < nodes.size(); ++node)
    {
        if (node != target && waiting[node] == 0)
        {
            routes.hops.insert(routes.hops.end(), nextHops[node].begin(), nextHops[node].end());
        }
        routes.begin.push_back(routes.hops.size());
    }
    nodes[target].routes = std::move(routes);
}

} // namespace ns3::te
