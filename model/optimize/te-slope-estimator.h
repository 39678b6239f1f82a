// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_SLOPE_ESTIMATOR_H
#define TE_SLOPE_ESTIMATOR_H

namespace ns3::te
{

/**
 * @ingroup multipath-te
 * Estimates the marginal cost of a link from its measured loads and costs alone.
 *
 * The slope is elasticity times cost over load. The elasticity, d ln(cost) / d ln(load), is
 * regressed on recent changes. It varies far less than the slope does, so it stays good while the
 * load jumps, and it is simply kept while the load stands still. For a convex cost through zero it
 * is at least 1, which is where it starts.
 */
class SlopeEstimator
{
  public:
    /// Take the next measurement. @return The slope of the cost in the load there; 0 when idle.
    double Add(double load, double cost);

  private:
    double m_load{0};       ///< The last measurement.
    double m_cost{0};       ///< The last measurement.
    double m_covariance{0}; ///< Of the changes in the two logarithms, fading.
    double m_variance{0};   ///< Of the changes in the logarithm of the load, fading.
};

} // namespace ns3::te

#endif // TE_SLOPE_ESTIMATOR_H
