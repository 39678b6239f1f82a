// SPDX-License-Identifier: GPL-2.0-only

#include "te-slope-estimator.h"

#include <algorithm>
#include <cmath>

namespace ns3::te
{

double
SlopeEstimator::Add(double load, double cost)
{
    constexpr double MEMORY = 0.7;   // Of the sums, at each change.
    constexpr double STILL = 1e-5;   // A smaller relative change is rounding.
    constexpr double DISTANT = 0.02; // A larger one says more, but of other loads than this.

    if (!(load > 0 && cost > 0 && std::isfinite(cost / load)))
    {
        return 0;
    }
    const double run = m_load > 0 ? std::log(load / m_load) : 0;
    if (std::abs(run) > STILL)
    {
        const double weight = 1 / (run * run + DISTANT * DISTANT);
        m_covariance = MEMORY * m_covariance + weight * run * (std::log(cost) - std::log(m_cost));
        m_variance = MEMORY * m_variance + weight * run * run;
    }
    m_load = load;
    m_cost = cost;
    const double elasticity = m_variance > 0 ? std::max(1.0, m_covariance / m_variance) : 1;
    return elasticity * cost / load;
}

} // namespace ns3::te
