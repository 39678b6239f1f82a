// SPDX-License-Identifier: GPL-2.0-only

#include "te-monitor-messages.h"

#include <ostream>

namespace ns3::te
{

NS_OBJECT_ENSURE_REGISTERED(PollHeader);
NS_OBJECT_ENSURE_REGISTERED(CountersHeader);
NS_OBJECT_ENSURE_REGISTERED(SubscribeHeader);
NS_OBJECT_ENSURE_REGISTERED(ReportHeader);

namespace
{

void
CodeFeed(Codec& codec, FeedId& feed)
{
    codec.Field(feed.sender);
    codec.Field(feed.number);
    codec.Field(feed.version);
}

void
CodeCounter(Codec& codec, uint64_t& start, uint64_t& end)
{
    codec.Field(start);
    codec.Field(end);
    codec.Require(start <= end);
}

} // namespace

TypeId
PollHeader::GetTypeId()
{
    static TypeId tid = Register<PollHeader>("ns3::te::PollHeader");
    return tid;
}

PollHeader::PollHeader()
    : ControlHeader(POLL)
{
}

TypeId
PollHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
PollHeader::Print(std::ostream& stream) const
{
    stream << "period=" << period;
}

void
PollHeader::Code(Codec& codec)
{
    codec.Field(period);
}

TypeId
CountersHeader::GetTypeId()
{
    static TypeId tid = Register<CountersHeader>("ns3::te::CountersHeader");
    return tid;
}

CountersHeader::CountersHeader()
    : ControlHeader(COUNTERS)
{
}

TypeId
CountersHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
CountersHeader::Print(std::ostream& stream) const
{
    stream << "period=" << period << " links=" << entries.size();
}

void
CountersHeader::Code(Codec& codec)
{
    codec.Field(period);
    codec.List(entries, MAX_LINKS, [&](Entry& entry) {
        codec.Field(entry.link);
        codec.Field(entry.faults);
        codec.Field(entry.capacity);
        codec.Require(entry.capacity > 0);
        CodeCounter(codec, entry.start.offeredBytes, entry.end.offeredBytes);
        CodeCounter(codec, entry.start.offeredPackets, entry.end.offeredPackets);
        CodeCounter(codec, entry.start.droppedPackets, entry.end.droppedPackets);
        codec.Field(entry.start.backlog);
        codec.Field(entry.end.backlog);
    });
}

TypeId
SubscribeHeader::GetTypeId()
{
    static TypeId tid = Register<SubscribeHeader>("ns3::te::SubscribeHeader");
    return tid;
}

SubscribeHeader::SubscribeHeader()
    : ControlHeader(SUBSCRIBE)
{
}

TypeId
SubscribeHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
SubscribeHeader::Print(std::ostream& stream) const
{
    stream << "source=" << feed.sender << " feed=" << feed.number << " links=" << links.size();
}

void
SubscribeHeader::Code(Codec& codec)
{
    CodeFeed(codec, feed);
    codec.List(links, MAX_LINKS, [&](uint32_t& link) { codec.Field(link); });
}

TypeId
ReportHeader::GetTypeId()
{
    static TypeId tid = Register<ReportHeader>("ns3::te::ReportHeader");
    return tid;
}

ReportHeader::ReportHeader()
    : ControlHeader(REPORT)
{
}

TypeId
ReportHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
ReportHeader::Print(std::ostream& stream) const
{
    stream << "monitor=" << feed.sender << " feed=" << feed.number << " period=" << period
           << " links=" << entries.size() << " cost=" << cost;
}

void
ReportHeader::Code(Codec& codec)
{
    CodeFeed(codec, feed);
    codec.Field(renew);
    codec.Field(period);
    codec.Field(cost);
    codec.List(entries, SubscribeHeader::MAX_LINKS, [&](Entry& entry) {
        codec.Field(entry.link);
        codec.Field(entry.faults);
        codec.Field(entry.report.period);
        codec.Field(entry.report.drops);
        codec.Field(entry.report.utilization);
        codec.Field(entry.report.capacity);
        codec.Field(entry.report.cost);
        codec.Field(entry.report.slope);
        codec.Require(entry.report.period <= period &&
                      (entry.report.period == 0 || entry.report.capacity >= 1));
    });
}

} // namespace ns3::te
