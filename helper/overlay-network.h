// SPDX-License-Identifier: GPL-2.0-only

#ifndef OVERLAY_NETWORK_H
#define OVERLAY_NETWORK_H

#include "te-map-builder.h"

#include "ns3/data-rate.h"
#include "ns3/fluid-traffic-model.h"
#include "ns3/node.h"
#include "ns3/traced-callback.h"

namespace ns3
{

/**
 * @ingroup multipath-te
 * The network under an overlay, as a script sees it: its map, its fluid traffic and its failures.
 *
 * It stands for the link-state protocol, and hands every node a new map whenever routes change.
 * Get one from MultipathHelper::GetNetwork(), and schedule its methods to break things.
 */
class OverlayNetwork : public Object
{
  public:
    /// @return The object TypeId.
    static TypeId GetTypeId();

    OverlayNetwork();
    ~OverlayNetwork() override;

    /// @return The present map. Throws InputError before MultipathHelper::Install().
    const te::UnderlayMap& GetMap() const;

    /// @return The fluid model. The first call makes it, and must come before
    /// MultipathHelper::Install().
    Ptr<FluidTrafficModel> GetFluid();

    /// Make a new map. Call this after changing routing tables yourself.
    void UpdateMap();

    /// Set what fills the routing tables after a link has changed, in place of global routing.
    void SetRerouter(Callback<void> rerouter);

    /**
     * Cut or mend the link between two nodes, in both directions. It loses all packets at once;
     * after the RerouteDelay, its interfaces go down and the routes change. Mending is likewise.
     */
    void SetLinkUp(Ptr<Node> a, Ptr<Node> b, bool up);

    /// Change the capacity of the link from one node to another.
    void SetCapacity(Ptr<Node> from, Ptr<Node> to, DataRate capacity);

    /// Make the link from one node to another lose this share of its packets at random.
    void SetLoss(Ptr<Node> from, Ptr<Node> to, double loss);

    /// Stop or restart relaying at an overlay node. The node goes on routing.
    void SetRelayUp(Ptr<Node> node, bool up);

    /// Stop or restart the monitor of an overlay node.
    void SetMonitorUp(Ptr<Node> node, bool up);

    /// Signature of the Map trace.
    typedef void (*MapTracedCallback)();

  protected:
    void DoDispose() override;

  private:
    friend class MultipathHelper;

    /// @return A node's role, to be changed before the first map is made.
    te::NodeRole& GetRole(Ptr<Node> node);

    /// Add the overlay devices, and make the first map.
    void Install();

    /// Bring the interfaces at the ends of a link up or down, and have the routes change.
    void Converge(Ptr<NetDevice> a, Ptr<NetDevice> b, bool up);

    /// Fill the routing tables, and make a new map.
    void Reroute();

    Time m_rerouteDelay; ///< Attribute.

    std::vector<te::NodeRole> m_roles;            ///< By node id.
    std::shared_ptr<const te::UnderlayMap> m_map; ///< May be null.
    Ptr<FluidTrafficModel> m_fluid;               ///< May be null.
    Callback<void> m_rerouter;                    ///< Fills the routing tables.
    bool m_rerouting{false};                      ///< Whether Reroute() is scheduled.

    TracedCallback<> m_mapTrace; ///< Trace source.
};

} // namespace ns3

#endif // OVERLAY_NETWORK_H
