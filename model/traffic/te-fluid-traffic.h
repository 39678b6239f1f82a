// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_FLUID_TRAFFIC_H
#define TE_FLUID_TRAFFIC_H

#include "ns3/te-underlay-map.h"

#include <vector>

namespace ns3::te
{

/// A stream of packets, by its rates.
struct FluidLoad
{
    double packets{0}; ///< A second.
    double bytes{0};   ///< A second, on the wire.
    double squares{0}; ///< The sum of the squares of the packets' sizes, a second.

    /// Add packets of this mean size, and this variance of the size, at a rate.
    void Add(double rate, double size, double variance = 0)
    {
        packets += rate;
        bytes += rate * size;
        squares += rate * (size * size + variance);
    }

    /// Add a part of another stream.
    void Add(const FluidLoad& other, double part)
    {
        packets += part * other.packets;
        bytes += part * other.bytes;
        squares += part * other.squares;
    }
};

/// The network during one slice of time.
struct FluidSlice
{
    const UnderlayMap* map{nullptr}; ///< The routes.
    double start{0};                 ///< In seconds.
    double end{0};                   ///< In seconds.
    std::vector<double> survival;    ///< By link: the share of the offered packets that arrives.
    std::vector<bool> relaying;      ///< By node: whether it passes tunnelled packets on.
};

/**
 * @ingroup multipath-te
 * Traffic that a FluidTrafficModel carries. Call the model's Advance() before changing a rate.
 */
class FluidTraffic
{
  public:
    virtual ~FluidTraffic() = default;

    /**
     * Add the mean load that this traffic offers each link in a slice, after the losses upstream.
     * The model calls this again with new losses, until they agree with the loads.
     */
    virtual void Offer(const FluidSlice& slice, std::vector<FluidLoad>& links) = 0;

    /// The slice is over, as last offered.
    virtual void Commit(const FluidSlice& slice) = 0;
};

} // namespace ns3::te

#endif // TE_FLUID_TRAFFIC_H
