// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_DUAL_PRICE_H
#define TE_DUAL_PRICE_H

#include <cstdint>
#include <vector>

/**
 * @file
 * @ingroup multipath-te
 * The mathematics of Lin and Shroff, "An Optimization Based Approach for QoS Routing in
 * High-Bandwidth Networks". Numbers in brackets are the paper's equations.
 *
 * Every utility is U(p) = h ln p - (h - 1) p for a fairness h: 0 is linear, and 1 logarithmic.
 */

namespace ns3::te
{

/// @return The slope of the utility where this share of calls is admitted.
double GetMarginalUtility(double fairness, double admitted);

/**
 * Solve a class's local subproblem (8), by the sorted method of the paper's appendix.
 *
 * @param fairness The utility's h.
 * @param damping The weight of the proximal term, nu; positive.
 * @param costs By path: price times bandwidth over revenue; infinite for a path to avoid.
 * @param anchors By path: the probabilities y of the last primal update.
 * @return The routing probabilities, whose sum is at most 1.
 */
std::vector<double> SolveSubproblem(double fairness,
                                    double damping,
                                    const std::vector<double>& costs,
                                    const std::vector<double>& anchors);

/**
 * The step below which proposition 2 proves convergence.
 *
 * @param dualSteps K, the price updates for each primal update; 0 for infinitely many.
 * @param sharing The most paths through one link.
 * @param hops The most hops on one path.
 * @param curvature The least, over classes, of damping * revenue / (erlangs * bandwidth^2).
 * @return The bound on every link's step.
 */
double GetStepBound(uint32_t dualSteps, uint32_t sharing, uint32_t hops, double curvature);

/// How a link's price moves.
struct PriceGains
{
    double step{0};       ///< The fixed step, alpha.
    bool adaptive{false}; ///< Whether the step follows (13) instead, starting from 0.
    double smoothing{0};  ///< The weight of a new gradient in the average, epsilon.
    double adaptation{0}; ///< The step's own step, beta.
    double maxStep{0};    ///< The largest adaptive step.
};

/**
 * @ingroup multipath-te
 * The price of one unit of bandwidth on a link.
 */
class LinkPrice
{
  public:
    /// Apply (12) and (13) to a window in which the requested load exceeded the capacity by this.
    void Update(double excess, const PriceGains& gains);

    /// @return The price; 0 or more.
    double GetPrice() const;

    /// @return The step that the next update takes, if the gains stay.
    double GetStep() const;

  private:
    double m_price{0};   ///< The price.
    double m_step{0};    ///< The step.
    double m_average{0}; ///< Of the excess.
};

} // namespace ns3::te

#endif // TE_DUAL_PRICE_H
