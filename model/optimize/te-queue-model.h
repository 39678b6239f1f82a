// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_QUEUE_MODEL_H
#define TE_QUEUE_MODEL_H

namespace ns3::te
{

/**
 * The share of Poisson arrivals that a drop-tail queue loses in the long run, by the diffusion
 * approximation of M/G/1/K. It tends to 1 - 1/load at overload.
 * @param load Offered load over capacity.
 * @param room Packets that the queue and the transmitter hold.
 * @param variability The variance of the packet size, over the square of its mean.
 */
double GetQueueLoss(double load, double room, double variability);

/**
 * The drops of one stretch of time, over their mean, given how far the arrivals were from theirs.
 * Averaged over a standard normal deviation, the result is 1.
 * @param load, room, variability As for GetQueueLoss().
 * @param spread The standard deviation of the arrivals, over their mean.
 * @param deviation Of this stretch's arrivals, in standard deviations.
 */
double GetDropFactor(double load, double room, double variability, double spread, double deviation);

/**
 * Below a load of 1, a queue is seldom full, and then drops many packets before it drains.
 * @param load, room, variability As for GetQueueLoss().
 * @return The mean number of drops in such a burst. Their number is about exponential.
 */
double GetDropBurst(double load, double room, double variability);

} // namespace ns3::te

#endif // TE_QUEUE_MODEL_H
