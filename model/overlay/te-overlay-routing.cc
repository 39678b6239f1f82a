// SPDX-License-Identifier: GPL-2.0-only

#include "te-overlay-routing.h"

#include "overlay-net-device.h"

namespace ns3::te
{

TypeId
OverlayRouting::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::te::OverlayRouting").SetParent<RoutingShim>().SetGroupName("MultipathTe");
    return tid;
}

void
OverlayRouting::SetDevice(Ptr<OverlayNetDevice> device)
{
    m_device = device;
}

Ptr<Ipv4Route>
OverlayRouting::Capture(Ipv4Address source, Ipv4Address destination)
{
    if (!m_route || m_route->GetReferenceCount() > 1)
    {
        m_route = Create<Ipv4Route>();
        m_route->SetGateway(Ipv4Address::GetAny());
        m_route->SetOutputDevice(m_device);
    }
    m_route->SetSource(source);
    m_route->SetDestination(destination);
    return m_route;
}

Ptr<Ipv4Route>
OverlayRouting::RouteOutput(Ptr<Packet> packet,
                            const Ipv4Header& header,
                            Ptr<NetDevice> device,
                            Socket::SocketErrno& error)
{
    // The underlay chooses the source address, so that it is the same with and without an overlay.
    Ptr<Ipv4Route> route = GetBelow()->RouteOutput(packet, header, device, error);
    if (route && !device && m_device->Steers(header))
    {
        return Capture(route->GetSource(), header.GetDestination());
    }
    return route;
}

bool
OverlayRouting::RouteInput(Ptr<const Packet> packet,
                           const Ipv4Header& header,
                           Ptr<const NetDevice> device,
                           RouteCallback<UnicastForwardCallback> forward,
                           RouteCallback<MulticastForwardCallback> multicast,
                           RouteCallback<LocalDeliverCallback> deliver,
                           RouteCallback<ErrorCallback> fail)
{
    if (PeekPointer(device) == PeekPointer(m_device))
    {
        // The underlay knows nothing of the overlay's interface.
        device = m_device->m_arrival;
    }
    else if (m_device->IsAccess(*device) && m_device->Steers(header))
    {
        forward(Capture(header.GetSource(), header.GetDestination()), packet, header);
        return true;
    }
    return GetBelow()->RouteInput(packet, header, device, forward, multicast, deliver, fail);
}

void
OverlayRouting::DoDispose()
{
    m_device = nullptr;
    m_route = nullptr;
    RoutingShim::DoDispose();
}

} // namespace ns3::te
