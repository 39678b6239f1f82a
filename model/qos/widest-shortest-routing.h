// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIDEST_SHORTEST_ROUTING_H
#define WIDEST_SHORTEST_ROUTING_H

#include "call-ingress.h"

namespace ns3
{

/**
 * @ingroup multipath-te
 * Widest-shortest-path routing: of the paths that seem to have room for a call, by the last
 * advertisements, take one with the fewest hops, and of those the one with the most room. A call
 * that the path then refuses is not tried again.
 */
class WidestShortestRouting : public CallIngress
{
  public:
    /// @return The object TypeId.
    static TypeId GetTypeId();

    bool NeedsAdvertisements() const override;

  private:
    uint32_t ChoosePath(uint32_t index) override;

    bool m_minHopOnly{false}; ///< Attribute.
};

} // namespace ns3

#endif // WIDEST_SHORTEST_ROUTING_H
