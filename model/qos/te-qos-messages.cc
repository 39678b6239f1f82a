// SPDX-License-Identifier: GPL-2.0-only

#include "te-qos-messages.h"

#include <algorithm>
#include <array>

namespace ns3::te
{

NS_OBJECT_ENSURE_REGISTERED(QosHeader);

TypeId
QosHeader::GetTypeId()
{
    static TypeId tid = Register<QosHeader>("ns3::te::QosHeader");
    return tid;
}

QosHeader::QosHeader(Kind kind)
    : ControlHeader(static_cast<Type>(kind)),
      m_kind(kind)
{
}

QosHeader::Kind
QosHeader::GetKind() const
{
    return m_kind;
}

TypeId
QosHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
QosHeader::Print(std::ostream& stream) const
{
    constexpr std::array NAMES{"request", "reply", "release", "refresh", "advertisement"};
    stream << NAMES.at(m_kind - REQUEST) << " link=" << link << " label=" << label;
}

uint32_t
QosHeader::Deserialize(Buffer::Iterator start)
{
    if (start.GetRemainingSize() < 2)
    {
        return 0;
    }
    const uint8_t kind = Buffer::Iterator(start).ReadNtohU16() & 0xff;
    if (kind < REQUEST || kind > ADVERTISEMENT)
    {
        return 0;
    }
    *this = QosHeader(static_cast<Kind>(kind));
    return ControlHeader::Deserialize(start);
}

void
QosHeader::Code(Codec& codec)
{
    const auto codeState = [&](LinkState& state) {
        codec.Field(state.link);
        codec.Field(state.up);
        codec.Field(state.price);
        codec.Require(state.up <= 1);
        if (m_kind == ADVERTISEMENT)
        {
            codec.Field(state.available);
        }
    };
    codec.Field(link);
    codec.Field(label);
    switch (m_kind)
    {
    case REQUEST:
        codec.Field(bandwidth);
        codec.Field(holdingTime);
        codec.List(route, CallGraph::MAX_HOPS - 1, [&](uint32_t& next) { codec.Field(next); });
        break;
    case REPLY:
        codec.Field(accepted);
        codec.Require(accepted <= 1);
        codec.List(states, CallGraph::MAX_HOPS, codeState);
        break;
    case RELEASE:
        break;
    case REFRESH:
        codec.Field(end);
        codec.List(labels, MAX_LABELS, [&](uint64_t& used) { codec.Field(used); });
        codec.Require(label <= end && std::is_sorted(labels.begin(), labels.end()));
        break;
    case ADVERTISEMENT:
        codec.List(states, MAX_STATES, codeState);
        codec.Require(!states.empty());
        break;
    }
}

} // namespace ns3::te
