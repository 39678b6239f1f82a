// SPDX-License-Identifier: GPL-2.0-only

#include "te-turn-messages.h"

#include <ostream>

namespace ns3::te
{

NS_OBJECT_ENSURE_REGISTERED(TurnHeader);

TypeId
TurnHeader::GetTypeId()
{
    static TypeId tid = Register<TurnHeader>("ns3::te::TurnHeader");
    return tid;
}

TurnHeader::TurnHeader()
    : ControlHeader(TURN)
{
}

TypeId
TurnHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
TurnHeader::Print(std::ostream& stream) const
{
    stream << "source=" << source << " sequence=" << sequence << " periods=" << periods
           << " first=" << first;
}

void
TurnHeader::Code(Codec& codec)
{
    codec.Field(source);
    codec.Field(sequence);
    codec.Field(periods);
    codec.Field(first);
    codec.Require(periods >= 1 && periods <= 256);
}

} // namespace ns3::te
