// SPDX-License-Identifier: GPL-2.0-only

#ifndef DUAL_PRICE_ROUTING_H
#define DUAL_PRICE_ROUTING_H

#include "call-ingress.h"

namespace ns3
{

/**
 * @ingroup multipath-te
 * Routing and admission by link prices: algorithm A of Lin and Shroff.
 *
 * Each call takes a path at random, or none, with the probabilities that solve its class's
 * subproblem at the latest prices. A class starts with the paths that were added to it, or without
 * any with its shortest ones.
 */
class DualPriceRouting : public CallIngress
{
  public:
    /// @return The object TypeId.
    static TypeId GetTypeId();

    bool NeedsAdvertisements() const override;
    std::map<uint32_t, double> GetProbabilities(uint32_t index) const override;

    /// @return K, the price updates for each primal update.
    uint32_t GetDualSteps() const;

    /// Signature of the Probability trace: a class, a path's number, and its probability.
    typedef void (*ProbabilityTracedCallback)(uint32_t index, uint32_t path, double probability);

  protected:
    void DoDispose() override;

  private:
    /// The paths that a class chooses among.
    struct Candidates
    {
        std::vector<uint32_t> paths; ///< Their numbers.
        std::vector<double> anchors; ///< Their probabilities at the last primal update.
    };

    uint32_t ChoosePath(uint32_t index) override;
    void DoStart() override;
    void DoStop() override;

    /// @return What a route costs a call of a class, over its revenue; infinite if it is unusable.
    double GetCost(uint32_t index, const te::CallRoute& route) const;

    /// @return The probabilities of a class's candidates at the latest prices.
    std::vector<double> Solve(uint32_t index) const;

    /// The primal update.
    void UpdateAnchors();

    /// Look for a cheaper path for every class.
    void Search();

    /// Make a route a candidate of a class, if it is cheaper than all that it has.
    void Consider(uint32_t index, const te::CallRoute& route);

    /// List routes that between them cross every link.
    void PlanSurvey();

    /// Probe the listed routes at this spacing, where no reply has brought the prices since then.
    void Survey(Time since, Time gap);

    /// @return A number of windows, or for 0 as many as fit half the mean holding time.
    uint32_t CountWindows(uint32_t attribute) const;

    uint32_t m_dualSteps{0};     ///< Attribute.
    double m_damping{1};         ///< Attribute.
    bool m_advertised{false};    ///< Attribute.
    uint32_t m_probeWindows{0};  ///< Attribute.
    uint32_t m_extraHops{0};     ///< Attribute.
    bool m_discoverPaths{true};  ///< Attribute.
    uint32_t m_maxPaths{0};      ///< Attribute.
    uint32_t m_searchWindows{0}; ///< Attribute.
    double m_searchThreshold{0}; ///< Attribute.

    std::vector<Candidates> m_candidates; ///< By class; empty before the start.
    EventId m_primalEvent;                ///< Calls UpdateAnchors().
    EventId m_searchEvent;                ///< Calls Search().
    std::vector<te::CallRoute> m_survey;  ///< Still to be probed.
    EventId m_surveyEvent;                ///< Calls Survey().

    TracedCallback<uint32_t, uint32_t, double> m_probabilityTrace; ///< Trace source.
};

} // namespace ns3

#endif // DUAL_PRICE_ROUTING_H
