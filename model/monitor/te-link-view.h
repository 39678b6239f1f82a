// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_LINK_VIEW_H
#define TE_LINK_VIEW_H

#include "te-link-report.h"

#include <cstddef>
#include <optional>
#include <vector>

namespace ns3::te
{

/**
 * @ingroup multipath-te
 * All that one source has been told about the links, by link number.
 * A measurement that has not arrived is absent, never zero.
 */
class LinkView
{
  public:
    /// Start afresh, with room for this many periods of each link.
    void Reset(size_t links, uint32_t history);

    /// Keep a measurement, unless it is held already or is too old.
    void Add(uint32_t link, const LinkReport& report);

    /// Set what is wrong at a link; see LinkFault. @return Whether that changed.
    bool SetFaults(uint32_t link, uint8_t faults);

    /// @return The newest measurement of a link, or null.
    const LinkReport* GetLatest(uint32_t link) const
    {
        return Get(link, m_latest[link]);
    }

    /// @return The measurement of a link in one period, or null.
    const LinkReport* Get(uint32_t link, uint32_t period) const
    {
        const LinkReport& report = m_reports[size_t{link} * m_history + period % m_history];
        return period != 0 && report.period == period ? &report : nullptr;
    }

    /// @return The sum of these links' costs in one period, if all of them are known.
    std::optional<double> SumCosts(const std::vector<uint32_t>& links, uint32_t period) const;

    /// @return What is wrong at a link; see LinkFault.
    uint8_t GetFaults(uint32_t link) const
    {
        return m_faults[link];
    }

    /// @return Whether a link may be working.
    bool IsUp(uint32_t link) const
    {
        return (m_faults[link] & (LINK_DOWN | UNREACHABLE)) == 0;
    }

    /// @return Whether the node that a link leaves from may be relaying.
    bool IsRelaying(uint32_t link) const
    {
        return (m_faults[link] & RELAY_DOWN) == 0;
    }

  private:
    uint32_t m_history{1};             ///< Periods kept for each link.
    std::vector<LinkReport> m_reports; ///< By link, then by period modulo the history.
    std::vector<uint32_t> m_latest;    ///< The newest period, by link.
    std::vector<uint8_t> m_faults;     ///< By link.
};

} // namespace ns3::te

#endif // TE_LINK_VIEW_H
