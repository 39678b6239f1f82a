// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_SLOPE_ESTIMATOR_H
#define TE_SLOPE_ESTIMATOR_H

#include <array>
#include <cstddef>
#include <utility>

namespace ns3::te
{

/**
 * @ingroup multipath-te
 * Estimates the marginal cost of a link from its measured loads and costs alone.
 *
 * The slope is elasticity times cost over load. The elasticity, d ln(cost) / d ln(load), is the
 * median over the three recent measurements nearest in load, so that one burst of drops does not
 * linger. It varies far less than the slope does: it stays good while the load jumps, and is simply
 * kept while the load stands still. For a convex cost through zero it is at least 1, its first
 * value.
 */
class SlopeEstimator
{
  public:
    /// Take the next measurement. @return The slope of the cost in the load there.
    double Add(double load, double cost);

  private:
    /// The logarithms of a load and its cost.
    using Point = std::pair<double, double>;

    std::array<Point, 8> m_points{}; ///< Recent ones, in a ring; none repeats the one before.
    size_t m_added{0};               ///< How many have been put there.
    double m_elasticity{1};          ///< The last estimate.
};

} // namespace ns3::te

#endif // TE_SLOPE_ESTIMATOR_H
