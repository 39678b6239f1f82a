// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_ROUTING_SHIM_H
#define TE_ROUTING_SHIM_H

#include "ns3/ipv4-list-routing.h"
#include "ns3/node.h"
#include "ns3/te-compat.h"

namespace ns3::te
{

/**
 * @ingroup multipath-te
 * A layer over a node's routing protocol, which passes on all that a subclass does not take.
 *
 * It poses as an Ipv4ListRouting of the protocols below it, so that ns-3's routing helpers still
 * find them, and it works whether or not the node had a list to join.
 */
class RoutingShim : public Ipv4ListRouting
{
  public:
    /// Where a shim stands among others, from the bottom up, whatever the order of installation.
    enum Layer
    {
        CACHE,
        ECMP,
        MULTICAST,
        OVERLAY,
    };

    /// @return The object TypeId.
    static TypeId GetTypeId();

    /// @return The node's shim of type T, or null.
    template <typename T>
    static Ptr<T> Find(Ptr<Node> node)
    {
        Ptr<Ipv4> ipv4 = node->GetObject<Ipv4>();
        auto shim = ipv4 ? DynamicCast<RoutingShim>(ipv4->GetRoutingProtocol()) : nullptr;
        while (shim && !DynamicCast<T>(shim))
        {
            shim = DynamicCast<RoutingShim>(shim->m_below);
        }
        return DynamicCast<T>(shim);
    }

    /// Put this shim into a node. Throws InputError if the node has no IPv4 routing.
    void Insert(Ptr<Node> node, Layer layer);

    /// @return What this shim covers.
    const Ptr<Ipv4RoutingProtocol>& GetBelow() const
    {
        return m_below;
    }

    /// Forget what was learnt from the routing tables, here and in the shims below.
    virtual void Flush();

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> device,
                               Socket::SocketErrno& error) override;
    bool RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> device,
                    RouteCallback<UnicastForwardCallback> forward,
                    RouteCallback<MulticastForwardCallback> multicast,
                    RouteCallback<LocalDeliverCallback> deliver,
                    RouteCallback<ErrorCallback> fail) override;
    void NotifyInterfaceUp(uint32_t interface) override;
    void NotifyInterfaceDown(uint32_t interface) override;
    void NotifyAddAddress(uint32_t interface, Ipv4InterfaceAddress address) override;
    void NotifyRemoveAddress(uint32_t interface, Ipv4InterfaceAddress address) override;
    void SetIpv4(Ptr<Ipv4> ipv4) override;
    void PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit) const override;
    void AddRoutingProtocol(Ptr<Ipv4RoutingProtocol> protocol, int16_t priority) override;
    uint32_t GetNRoutingProtocols() const override;
    Ptr<Ipv4RoutingProtocol> GetRoutingProtocol(uint32_t index, int16_t& priority) const override;

  protected:
    void DoDispose() override;

    /// @return The node's IPv4.
    const Ptr<Ipv4>& GetIpv4() const
    {
        return m_stack;
    }

  private:
    Ptr<Ipv4> m_stack;                ///< The node's IPv4.
    Ptr<Ipv4RoutingProtocol> m_below; ///< What this shim covers.
    Layer m_layer{CACHE};             ///< Where it stands.
};

} // namespace ns3::te

#endif // TE_ROUTING_SHIM_H
