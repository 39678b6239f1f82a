// SPDX-License-Identifier: GPL-2.0-only

#include "te-link-view.h"

#include <algorithm>

namespace ns3::te
{

void
LinkView::Reset(size_t links, uint32_t history)
{
    m_history = std::max(1U, history);
    m_reports.assign(links * m_history, {});
    m_latest.assign(links, 0);
    m_faults.assign(links, 0);
}

void
LinkView::Add(uint32_t link, const LinkReport& report)
{
    LinkReport& slot = m_reports[size_t{link} * m_history + report.period % m_history];
    if (report.period > slot.period)
    {
        slot = report;
        m_latest[link] = std::max(m_latest[link], report.period);
    }
}

bool
LinkView::SetFaults(uint32_t link, uint8_t faults)
{
    const bool changed = m_faults[link] != faults;
    m_faults[link] = faults;
    return changed;
}

std::optional<double>
LinkView::SumCosts(const std::vector<uint32_t>& links, uint32_t period) const
{
    double sum = 0;
    for (uint32_t link : links)
    {
        const LinkReport* report = Get(link, period);
        if (report == nullptr)
        {
            return std::nullopt;
        }
        sum += report->cost;
    }
    return sum;
}

} // namespace ns3::te
