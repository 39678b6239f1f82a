// SPDX-License-Identifier: GPL-2.0-only

#ifndef LINK_COUNTER_RESPONDER_H
#define LINK_COUNTER_RESPONDER_H

#include "control-channel.h"
#include "link-counter.h"
#include "te-monitor-messages.h"
#include "te-period-clock.h"

#include "ns3/application.h"

#include <deque>

namespace ns3
{

/**
 * @ingroup multipath-te
 * A router's management agent: notes its links' counters at the end of each period, and answers
 * polls for the last few. A poll that is lost can so be repeated, and gets the same answer.
 */
class LinkCounterResponder : public Application
{
  public:
    /// @return The object TypeId.
    static TypeId GetTypeId();

    /// Set how to ask this node whether it relays. Without it, the node is taken to.
    void SetRelayCheck(Callback<bool> relaying);

  protected:
    void DoDispose() override;

  private:
    /// The node's links at the end of one period.
    struct Snapshot
    {
        uint32_t period;                                ///< Which.
        std::vector<te::CountersHeader::Entry> entries; ///< One for each link.
    };

    void StartApplication() override;
    void StopApplication() override;

    /// Note the counters at the end of a period.
    void Sample(uint32_t period);

    /// Answer a poll.
    void Receive(const Packet& packet, const InetSocketAddress& from);

    Time m_period; ///< Attribute.

    Ptr<ControlChannel> m_channel;            ///< The node's.
    Callback<bool> m_relaying;                ///< May be null.
    te::PeriodClock m_clock;                  ///< Calls Sample().
    uint32_t m_firstLink{0};                  ///< The number of the first counter's link.
    std::vector<Ptr<LinkCounter>> m_counters; ///< Of the node's links.
    std::vector<te::LinkCounts> m_last;       ///< At the end of the last period, if that was seen.
    std::deque<Snapshot> m_snapshots;         ///< Oldest first.
};

} // namespace ns3

#endif // LINK_COUNTER_RESPONDER_H
