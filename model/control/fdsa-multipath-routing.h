// SPDX-License-Identifier: GPL-2.0-only

#ifndef FDSA_MULTIPATH_ROUTING_H
#define FDSA_MULTIPATH_ROUTING_H

#include "multipath-controller.h"
#include "te-turn-taker.h"

namespace ns3
{

/**
 * @ingroup multipath-te
 * Finite-difference stochastic approximation: one source at a time measures the cost of a pair's
 * links, and then again with each of the pair's paths perturbed in turn.
 *
 * It stands for MATE as Guven et al. describe that algorithm. It is not MATE, whose details are
 * not public.
 */
class FdsaMultipathRouting : public MultipathController
{
  public:
    /// @return The object TypeId.
    static TypeId GetTypeId();

  private:
    /// A pair's turn: one period at its shares, then one for each path.
    struct Turn
    {
        size_t pair{0};             ///< Its position.
        uint32_t first{0};          ///< The period at its shares.
        std::vector<double> shares; ///< Before the turn.
        std::vector<double> costs;  ///< Of each period; negative until reported.
    };

    void StartApplication() override;
    void StopApplication() override;
    void DoDispose() override;
    void Restart(size_t pair) override;
    void BeginPeriod(uint32_t period) override;
    void Update(uint32_t period) override;

    /// Ask for a turn for the next pair that has a choice of paths, if any has.
    void RequestTurn();

    /// Set the shares that a turn calls for in a period.
    void Perturb(const Turn& turn, uint32_t period);

    /// Note the costs that have been reported, and step once all are. @return Whether the turn is
    /// over.
    bool Conclude(Turn& turn, uint32_t period);

    double m_step{0};         ///< Attribute.
    double m_perturbation{0}; ///< Attribute.
    double m_maxStep{0};      ///< Attribute.
    double m_floor{0};        ///< Attribute.

    te::TurnTaker m_taker;     ///< Coordinates with the other sources.
    size_t m_next{0};          ///< The pair that a turn was last asked for.
    size_t m_asked{0};         ///< Its number of paths then; 0 if no request is open.
    std::vector<Turn> m_turns; ///< Running, or waiting for reports.
};

} // namespace ns3

#endif // FDSA_MULTIPATH_ROUTING_H
