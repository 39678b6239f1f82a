// SPDX-License-Identifier: GPL-2.0-only

#ifndef MEASURED_SLOPE_ROUTING_H
#define MEASURED_SLOPE_ROUTING_H

#include "multipath-controller.h"

#include "ns3/te-path-search.h"
#include "ns3/te-slope-descent.h"

namespace ns3
{

/**
 * @ingroup multipath-te
 * Descends on the marginal costs that monitors estimate for each link, and finds paths by them.
 *
 * Nothing is perturbed: everyone's fluctuations are the signal, so it works for any number of
 * pairs. It never uses the formula of the cost, and its steps set themselves.
 */
class MeasuredSlopeRouting : public MultipathController
{
  public:
    /// @return The object TypeId.
    static TypeId GetTypeId();

    bool FindsPaths() const override;

  private:
    /// One pair's memory, for each of its paths.
    struct State
    {
        std::vector<te::PathStep> steps; ///< Of the descent.
        std::vector<uint32_t> idle;      ///< Periods without a share.
    };

    void Restart(size_t pair) override;
    void Update(uint32_t period) override;

    /// @return What the latest reports say of all links.
    te::LinkSlopes ReadSlopes(uint32_t period) const;

    /// @return The relays that are not known to have stopped.
    te::Relays ListRelays() const;

    /// Retire a pair's unused paths, and add the shortest one if it is clearly shorter than all.
    void Renew(size_t pair, const te::LinkSlopes& slopes, const te::PathSearch& search);

    /// List the links of each of a pair's paths, with the weight of their outer headers.
    void Weigh(const te::Pair& pair, std::vector<std::vector<te::Crossing>>& paths) const;

    /// Remove a path. @return False if it must stay.
    bool Retire(size_t pair, size_t position);

    bool m_findPaths{true};   ///< Attribute.
    uint32_t m_maxPaths{0};   ///< Attribute.
    uint32_t m_maxRelays{0};  ///< Attribute.
    uint32_t m_retirement{0}; ///< Attribute.

    std::vector<State> m_states; ///< By pair.
};

} // namespace ns3

#endif // MEASURED_SLOPE_ROUTING_H
