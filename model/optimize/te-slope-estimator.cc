// SPDX-License-Identifier: GPL-2.0-only

#include "te-slope-estimator.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace ns3::te
{

double
SlopeEstimator::Add(double load, double cost)
{
    constexpr double STILL = 1e-5; // A smaller relative change of the load is rounding.
    constexpr size_t NEAREST = 3;
    if (!(load > 0 && cost > 0 && std::isfinite(cost / load)))
    {
        // Follow the last power law down to a thousandth of its load: a linear cost keeps its
        // slope, and a steeper one comes to nearly nothing.
        const Point& last = m_points[(m_added - 1) % m_points.size()];
        return m_added < 2 ? 0
                           : std::exp(last.second - last.first) * std::pow(1e-3, m_elasticity - 1);
    }

    const Point now{std::log(load), std::log(cost)};
    std::vector<std::pair<double, double>> secants; // Distance, elasticity.
    for (size_t i = 0; i < std::min(m_added, m_points.size()); ++i)
    {
        const double run = m_points[i].first - now.first;
        if (std::abs(run) > STILL)
        {
            secants.emplace_back(std::abs(run), (m_points[i].second - now.second) / run);
        }
    }
    std::sort(secants.begin(), secants.end());
    secants.resize(std::min(secants.size(), NEAREST));
    std::sort(secants.begin(), secants.end(), [](const auto& a, const auto& b) {
        return a.second < b.second;
    });
    if (!secants.empty())
    {
        m_elasticity = std::max(1.0, secants[(secants.size() - 1) / 2].second);
    }
    if (m_added == 0 ||
        std::abs(m_points[(m_added - 1) % m_points.size()].first - now.first) > STILL)
    {
        m_points[m_added++ % m_points.size()] = now;
    }
    return m_elasticity * cost / load;
}

} // namespace ns3::te
