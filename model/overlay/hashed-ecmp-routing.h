// SPDX-License-Identifier: GPL-2.0-only

#ifndef HASHED_ECMP_ROUTING_H
#define HASHED_ECMP_ROUTING_H

#include "te-flow-hash.h"
#include "te-routing-shim.h"

#include "ns3/ipv4-route.h"
#include "ns3/ipv4-routing-table-entry.h"
#include "ns3/node-container.h"

#include <unordered_map>

namespace ns3
{

class Ipv4StaticRouting;

/**
 * @ingroup multipath-te
 * Equal-cost multipath by flow: each router hashes the five-tuple, with a salt of its own, to
 * choose among the equal routes in its global or static routing table.
 *
 * It needs nothing else of this module:
 * @code
 * Ipv4GlobalRoutingHelper::PopulateRoutingTables();
 * HashedEcmpRouting::Install(routers);
 * @endcode
 */
class HashedEcmpRouting : public te::RoutingShim
{
  public:
    /// @return The object TypeId.
    static TypeId GetTypeId();

    /// Put the protocol on each node that lacks it. The salts follow from the seed and the run.
    static void Install(const NodeContainer& nodes);

    /// @return The equal-cost routes to a destination; none if it is unreachable.
    const std::vector<Ptr<Ipv4Route>>& GetRoutes(Ipv4Address destination);

    void Flush() override;
    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> device,
                               Socket::SocketErrno& error) override;
    bool RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> device,
                    te::RouteCallback<UnicastForwardCallback> forward,
                    te::RouteCallback<MulticastForwardCallback> multicast,
                    te::RouteCallback<LocalDeliverCallback> deliver,
                    te::RouteCallback<ErrorCallback> fail) override;

  protected:
    void DoDispose() override;

  private:
    /// A row of a routing table.
    struct Row
    {
        Ipv4RoutingTableEntry entry; ///< The route.
        uint32_t metric; ///< Its metric; 0 in the global table, which has only the best.
        bool global;     ///< Which table it is from.
    };

    /// Copy the tables, which ns-3 lets one read only in quadratic time.
    void ReadTables();

    /// @return The routes that are as good as the one that the protocol below chose.
    std::vector<Ptr<Ipv4Route>> FindEquals(Ipv4Address destination, Ptr<Ipv4Route> chosen) const;

    /// @return The number of rows that the tables have now.
    size_t CountRows() const;

    te::FlowHash m_hash;                                                ///< Of the five-tuple.
    Ptr<Ipv4GlobalRouting> m_global;                                    ///< May be null.
    Ptr<Ipv4StaticRouting> m_static;                                    ///< May be null.
    std::vector<Row> m_rows;                                            ///< Of both tables.
    std::unordered_map<uint32_t, std::vector<Ptr<Ipv4Route>>> m_routes; ///< By destination.
};

} // namespace ns3

#endif // HASHED_ECMP_ROUTING_H
