// SPDX-License-Identifier: GPL-2.0-only

#include "te-routing-shim.h"

#include "ns3/ipv4-route.h"
#include "ns3/te-input-error.h"

namespace ns3::te
{

TypeId
RoutingShim::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::te::RoutingShim").SetParent<Ipv4ListRouting>().SetGroupName("MultipathTe");
    return tid;
}

void
RoutingShim::Insert(Ptr<Node> node, Layer layer)
{
    m_stack = node->GetObject<Ipv4>();
    if (!m_stack || !m_stack->GetRoutingProtocol())
    {
        Reject("node ", node->GetId(), " has no IPv4 routing: install the internet stack first");
    }
    m_layer = layer;
    m_below = m_stack->GetRoutingProtocol();
    Ptr<RoutingShim> above;
    for (auto shim = DynamicCast<RoutingShim>(m_below); shim && shim->m_layer > layer;
         shim = DynamicCast<RoutingShim>(m_below))
    {
        above = shim;
        m_below = shim->m_below;
    }
    if (above)
    {
        above->m_below = this;
    }
    else
    {
        m_stack->SetRoutingProtocol(this);
    }
}

void
RoutingShim::Flush()
{
    if (auto shim = DynamicCast<RoutingShim>(m_below))
    {
        shim->Flush();
    }
}

Ptr<Ipv4Route>
RoutingShim::RouteOutput(Ptr<Packet> packet,
                         const Ipv4Header& header,
                         Ptr<NetDevice> device,
                         Socket::SocketErrno& error)
{
    return m_below->RouteOutput(packet, header, device, error);
}

bool
RoutingShim::RouteInput(Ptr<const Packet> packet,
                        const Ipv4Header& header,
                        Ptr<const NetDevice> device,
                        RouteCallback<UnicastForwardCallback> forward,
                        RouteCallback<MulticastForwardCallback> multicast,
                        RouteCallback<LocalDeliverCallback> deliver,
                        RouteCallback<ErrorCallback> fail)
{
    return m_below->RouteInput(packet, header, device, forward, multicast, deliver, fail);
}

void
RoutingShim::NotifyInterfaceUp(uint32_t interface)
{
    m_below->NotifyInterfaceUp(interface);
    Flush();
}

void
RoutingShim::NotifyInterfaceDown(uint32_t interface)
{
    m_below->NotifyInterfaceDown(interface);
    Flush();
}

void
RoutingShim::NotifyAddAddress(uint32_t interface, Ipv4InterfaceAddress address)
{
    m_below->NotifyAddAddress(interface, address);
    Flush();
}

void
RoutingShim::NotifyRemoveAddress(uint32_t interface, Ipv4InterfaceAddress address)
{
    m_below->NotifyRemoveAddress(interface, address);
    Flush();
}

void
RoutingShim::SetIpv4(Ptr<Ipv4> ipv4)
{
    // The protocols below have it already, and may be given it only once.
    m_stack = ipv4;
}

void
RoutingShim::PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit) const
{
    m_below->PrintRoutingTable(stream, unit);
}

void
RoutingShim::AddRoutingProtocol(Ptr<Ipv4RoutingProtocol> protocol, int16_t priority)
{
    auto list = DynamicCast<Ipv4ListRouting>(m_below);
    if (!list)
    {
        Reject("cannot add a routing protocol: the node was set up without Ipv4ListRouting");
    }
    list->AddRoutingProtocol(protocol, priority);
    Flush();
}

uint32_t
RoutingShim::GetNRoutingProtocols() const
{
    auto list = DynamicCast<Ipv4ListRouting>(m_below);
    return list ? list->GetNRoutingProtocols() : 1;
}

Ptr<Ipv4RoutingProtocol>
RoutingShim::GetRoutingProtocol(uint32_t index, int16_t& priority) const
{
    priority = 0;
    auto list = DynamicCast<Ipv4ListRouting>(m_below);
    return list ? list->GetRoutingProtocol(index, priority) : m_below;
}

void
RoutingShim::DoDispose()
{
    m_below = nullptr;
    m_stack = nullptr;
    Ipv4ListRouting::DoDispose();
}

} // namespace ns3::te
