// SPDX-License-Identifier: GPL-2.0-only

#include "te-virtual-device.h"

#include "ns3/channel.h"

namespace ns3::te
{

TypeId
VirtualDevice::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::te::VirtualDevice").SetParent<NetDevice>().SetGroupName("MultipathTe");
    return tid;
}

void
VirtualDevice::SetIfIndex(uint32_t index)
{
    m_index = index;
}

uint32_t
VirtualDevice::GetIfIndex() const
{
    return m_index;
}

Ptr<Channel>
VirtualDevice::GetChannel() const
{
    return nullptr;
}

void
VirtualDevice::SetAddress(Address address)
{
    m_address = address;
}

Address
VirtualDevice::GetAddress() const
{
    return m_address;
}

bool
VirtualDevice::SetMtu(uint16_t mtu)
{
    m_mtu = mtu;
    return true;
}

uint16_t
VirtualDevice::GetMtu() const
{
    return m_mtu;
}

bool
VirtualDevice::IsLinkUp() const
{
    return true;
}

void
VirtualDevice::AddLinkChangeCallback(Callback<void>)
{
    // The link never changes.
}

bool
VirtualDevice::IsBroadcast() const
{
    return false;
}

Address
VirtualDevice::GetBroadcast() const
{
    return m_address;
}

bool
VirtualDevice::IsMulticast() const
{
    return false;
}

Address
VirtualDevice::GetMulticast(Ipv4Address) const
{
    return m_address;
}

Address
VirtualDevice::GetMulticast(Ipv6Address) const
{
    return m_address;
}

bool
VirtualDevice::IsBridge() const
{
    return false;
}

bool
VirtualDevice::IsPointToPoint() const
{
    return false;
}

bool
VirtualDevice::SendFrom(Ptr<Packet>, const Address&, const Address&, uint16_t)
{
    return false;
}

Ptr<Node>
VirtualDevice::GetNode() const
{
    return m_node;
}

void
VirtualDevice::SetNode(Ptr<Node> node)
{
    m_node = node;
}

bool
VirtualDevice::NeedsArp() const
{
    return false;
}

void
VirtualDevice::SetReceiveCallback(ReceiveCallback callback)
{
    m_receive = callback;
}

void
VirtualDevice::SetPromiscReceiveCallback(PromiscReceiveCallback callback)
{
    m_receiveAll = callback;
}

bool
VirtualDevice::SupportsSendFrom() const
{
    return false;
}

void
VirtualDevice::ForwardUp(Ptr<const Packet> packet, uint16_t protocol)
{
    if (!m_receiveAll.IsNull())
    {
        m_receiveAll(this, packet, protocol, m_address, m_address, PACKET_HOST);
    }
    m_receive(this, packet, protocol, m_address);
}

void
VirtualDevice::DoDispose()
{
    m_node = nullptr;
    m_receive.Nullify();
    m_receiveAll.Nullify();
    NetDevice::DoDispose();
}

} // namespace ns3::te
