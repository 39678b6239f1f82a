// SPDX-License-Identifier: GPL-2.0-only

#include "te-control-header.h"

namespace ns3::te
{

Codec::Codec(Mode mode, Buffer::Iterator start)
    : m_mode(mode),
      m_at(start)
{
}

uint64_t
Codec::Integer(uint64_t value, uint32_t bytes)
{
    m_size += bytes;
    if (m_mode == WRITE)
    {
        for (uint32_t i = bytes; i-- > 0;)
        {
            m_at.WriteU8(value >> (8 * i));
        }
    }
    else if (m_mode == READ)
    {
        Require(m_at.GetRemainingSize() >= bytes);
        value = 0;
        for (uint32_t i = 0; m_valid && i < bytes; ++i)
        {
            value = value << 8 | m_at.ReadU8();
        }
    }
    return value;
}

TypeId
ControlHeader::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::te::ControlHeader").SetParent<Header>().SetGroupName("MultipathTe");
    return tid;
}

ControlHeader::ControlHeader(Type type)
    : m_type(type)
{
}

Codec
ControlHeader::Run(Codec::Mode mode, Buffer::Iterator start) const
{
    Codec codec(mode, start);
    uint8_t version = VERSION;
    uint8_t type = m_type;
    codec.Field(version);
    codec.Field(type);
    codec.Require(version == VERSION && type == m_type);
    if (codec.IsValid())
    {
        const_cast<ControlHeader*>(this)->Code(codec); // Only READ changes a field.
    }
    return codec;
}

uint32_t
ControlHeader::GetSerializedSize() const
{
    return Run(Codec::MEASURE, {}).GetSize();
}

void
ControlHeader::Serialize(Buffer::Iterator start) const
{
    Run(Codec::WRITE, start);
}

uint32_t
ControlHeader::Deserialize(Buffer::Iterator start)
{
    const Codec codec = Run(Codec::READ, start);
    return codec.IsValid() ? codec.GetSize() : 0;
}

} // namespace ns3::te
