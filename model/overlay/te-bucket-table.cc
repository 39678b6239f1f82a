// SPDX-License-Identifier: GPL-2.0-only

#include "te-bucket-table.h"

#include <algorithm>
#include <numeric>

namespace ns3::te
{
namespace
{

/// @return Whole counts with the given total, by the largest remainders.
std::vector<size_t>
Apportion(size_t total, const std::vector<double>& shares)
{
    const double sum = std::accumulate(shares.begin(), shares.end(), 0.0);
    std::vector<size_t> counts;
    std::vector<double> remainders;
    size_t given = 0;
    for (double share : shares)
    {
        const double exact = share / sum * static_cast<double>(total);
        counts.push_back(static_cast<size_t>(exact));
        remainders.push_back(exact - static_cast<double>(counts.back()));
        given += counts.back();
    }
    for (; given < total; ++given)
    {
        const auto largest = std::max_element(remainders.begin(), remainders.end());
        *largest = -1;
        ++counts[largest - remainders.begin()];
    }
    return counts;
}

} // namespace

void
BucketTable::Assign(uint32_t buckets,
                    const std::vector<uint32_t>& ids,
                    const std::vector<double>& shares)
{
    std::vector<uint16_t> spare;
    if (buckets != m_table.size())
    {
        *this = BucketTable();
        m_table.resize(buckets);
        spare.resize(buckets);
        std::iota(spare.begin(), spare.end(), 0);
    }
    if (ids != m_ids)
    {
        std::vector<std::vector<uint16_t>> owned(ids.size());
        for (size_t old = 0; old < m_ids.size(); ++old)
        {
            const size_t path = std::find(ids.begin(), ids.end(), m_ids[old]) - ids.begin();
            std::vector<uint16_t>& heir = path < ids.size() ? owned[path] : spare;
            for (uint16_t bucket : m_owned[old])
            {
                heir.push_back(bucket);
                m_table[bucket] = path;
            }
        }
        m_owned = std::move(owned);
        m_ids = ids;
    }

    const std::vector<size_t> counts = Apportion(buckets, shares);
    for (size_t path = 0; path < ids.size(); ++path)
    {
        for (; m_owned[path].size() > counts[path]; m_owned[path].pop_back())
        {
            spare.push_back(m_owned[path].back());
        }
    }
    for (size_t path = 0; path < ids.size(); ++path)
    {
        for (; m_owned[path].size() < counts[path]; spare.pop_back())
        {
            m_owned[path].push_back(spare.back());
            m_table[spare.back()] = path;
        }
    }
}

} // namespace ns3::te
