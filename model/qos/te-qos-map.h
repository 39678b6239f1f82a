// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_QOS_MAP_H
#define TE_QOS_MAP_H

#include "ns3/ipv4-address.h"
#include "ns3/te-call-graph.h"

namespace ns3::te
{

/**
 * @ingroup multipath-te
 * What every QoS router is configured with. It never changes, so all can share one copy.
 */
struct QosMap
{
    /// The sending side of a link.
    struct End
    {
        uint32_t interface {
            0
        };                   ///< Its IPv4 interface on its node.
        Ipv4Address address; ///< That interface's address.
    };

    CallGraph graph;        ///< Nodes have their ns-3 ids.
    std::vector<End> ends;  ///< By link.
    double unit{1};         ///< The bit/s that a price is quoted for.
    double typicalPrice{1}; ///< What calls earn for one unit, on average.
    double typicalHold{1};  ///< How long they hold it on average, in seconds.
};

/// What a router knows of a link.
struct LinkState
{
    uint32_t link{0};      ///< The link; see CallGraph::GetAccount().
    uint8_t up{1};         ///< 0 while it is down, and otherwise 1.
    float price{0};        ///< Of one unit of bandwidth.
    uint64_t available{0}; ///< The bit/s that are not reserved.
};

} // namespace ns3::te

#endif // TE_QOS_MAP_H
