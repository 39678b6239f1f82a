// SPDX-License-Identifier: GPL-2.0-only

#include "te-path-check.h"

#include "ns3/te-input-error.h"

#include <algorithm>

namespace ns3::te
{

void
CheckPaths(const UnderlayMap& map,
           uint32_t source,
           uint32_t destination,
           const std::vector<Relays>& paths,
           const std::string& pair)
{
    std::vector<UnderlayMap::Hop> hops;
    std::vector<std::vector<uint32_t>> seen;
    for (size_t i = 0; i <= paths.size(); ++i)
    {
        const bool arrives = map.Trace(source, i == 0 ? Relays() : paths[i - 1], destination, hops);
        if (!arrives && i == 0)
        {
            Reject("there is no route ",
                   pair,
                   " over point-to-point or CSMA links: fill the routing tables before Install()");
        }
        if (!arrives)
        {
            Reject("path ", i, " ", pair, " visits a node twice, or has no route");
        }
        std::vector<uint32_t> links(hops.size());
        std::transform(hops.begin(), hops.end(), links.begin(), [](const auto& hop) {
            return hop.link;
        });
        const size_t same = std::find(seen.begin(), seen.end(), links) - seen.begin();
        if (same < seen.size())
        {
            Reject("path ",
                   i,
                   " ",
                   pair,
                   " takes the same links as ",
                   same == 0 ? "the default path" : "path " + std::to_string(same));
        }
        seen.push_back(links);
    }
}

} // namespace ns3::te
