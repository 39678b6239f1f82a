// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_VIRTUAL_DEVICE_H
#define TE_VIRTUAL_DEVICE_H

#include "ns3/net-device.h"
#include "ns3/node.h"

namespace ns3::te
{

/**
 * @ingroup multipath-te
 * The part of NetDevice that is the same for any device with no channel and no link layer.
 */
class VirtualDevice : public NetDevice
{
  public:
    /// @return The object TypeId.
    static TypeId GetTypeId();

    void SetIfIndex(uint32_t index) override;
    uint32_t GetIfIndex() const override;
    Ptr<Channel> GetChannel() const override;
    void SetAddress(Address address) override;
    Address GetAddress() const override;
    bool SetMtu(uint16_t mtu) override;
    uint16_t GetMtu() const override;
    bool IsLinkUp() const override;
    void AddLinkChangeCallback(Callback<void> callback) override;
    bool IsBroadcast() const override;
    Address GetBroadcast() const override;
    bool IsMulticast() const override;
    Address GetMulticast(Ipv4Address group) const override;
    Address GetMulticast(Ipv6Address group) const override;
    bool IsBridge() const override;
    bool IsPointToPoint() const override;
    bool SendFrom(Ptr<Packet> packet,
                  const Address& from,
                  const Address& to,
                  uint16_t protocol) override;
    Ptr<Node> GetNode() const override;
    void SetNode(Ptr<Node> node) override;
    bool NeedsArp() const override;
    void SetReceiveCallback(ReceiveCallback callback) override;
    void SetPromiscReceiveCallback(PromiscReceiveCallback callback) override;
    bool SupportsSendFrom() const override;

  protected:
    void DoDispose() override;

    /// Hand a packet to the node.
    void ForwardUp(Ptr<const Packet> packet, uint16_t protocol);

  private:
    Ptr<Node> m_node;                    ///< Where it is.
    uint32_t m_index{0};                 ///< Among the node's devices.
    uint16_t m_mtu{0xffff};              ///< Any datagram fits, unless the user says otherwise.
    Address m_address;                   ///< Unused by the device itself.
    ReceiveCallback m_receive;           ///< Into the node.
    PromiscReceiveCallback m_receiveAll; ///< Into the node's promiscuous handlers.
};

} // namespace ns3::te

#endif // TE_VIRTUAL_DEVICE_H
