// SPDX-License-Identifier: GPL-2.0-only

#include "te-symbol-header.h"

#include "te-raptorq.h"

namespace ns3::te
{

NS_OBJECT_ENSURE_REGISTERED(SymbolHeader);

TypeId
SymbolHeader::GetTypeId()
{
    static TypeId tid = TypeId("ns3::te::SymbolHeader")
                            .SetParent<Header>()
                            .SetGroupName("MultipathTe")
                            .AddConstructor<SymbolHeader>();
    return tid;
}

TypeId
SymbolHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

bool
SymbolHeader::Peek(const Packet& packet)
{
    return packet.PeekHeader(*this) != 0;
}

uint32_t
SymbolHeader::GetSerializedSize() const
{
    return FIXED_SIZE + receivers.bits.size();
}

void
SymbolHeader::Serialize(Buffer::Iterator start) const
{
    start.WriteU8(VERSION);
    start.WriteU8(coding);
    start.WriteHtonU16(blockSize);
    start.WriteHtonU32(block);
    start.WriteHtonU32(symbol << 8 | static_cast<uint8_t>(receivers.bits.size()));
    start.WriteHtonU32(dataSize);
    for (uint8_t byte : receivers.bits)
    {
        start.WriteU8(byte);
    }
}

uint32_t
SymbolHeader::Deserialize(Buffer::Iterator start)
{
    if (start.GetRemainingSize() < FIXED_SIZE || start.ReadU8() != VERSION)
    {
        return 0;
    }
    const uint8_t code = start.ReadU8();
    blockSize = start.ReadNtohU16();
    block = start.ReadNtohU32();
    const uint32_t word = start.ReadNtohU32();
    symbol = word >> 8;
    dataSize = start.ReadNtohU32();
    const uint32_t length = word & 0xff;
    if (code > RAPTORQ || blockSize == 0 || blockSize > RaptorQ::MAX_BLOCK_SIZE ||
        (code == COUNT && dataSize != 0) || start.GetRemainingSize() < length)
    {
        return 0;
    }
    coding = static_cast<Coding>(code);
    receivers.bits.resize(length);
    for (uint8_t& byte : receivers.bits)
    {
        byte = start.ReadU8();
    }
    return GetSerializedSize();
}

void
SymbolHeader::Print(std::ostream& os) const
{
    os << (coding == RAPTORQ ? "raptorq" : "count") << " K=" << blockSize << " block=" << block
       << " symbol=" << symbol << " dataSize=" << dataSize;
}

} // namespace ns3::te
