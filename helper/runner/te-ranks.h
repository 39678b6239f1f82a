// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_RANKS_H
#define TE_RANKS_H

#include "te-simulation.h"

#include <functional>

/**
 * @file
 * One run on several MPI ranks. The run's process starts this program again under mpirun, and
 * joins what the ranks write. So every run has an MPI world of its own, and comparisons work as
 * ever.
 */

namespace ns3::te
{

/// Throw InputError unless this build and this scenario can be split.
void CheckRanks(const Scenario& scenario, uint32_t ranks);

/**
 * Have the ranks simulate a run.
 * @param options They get the same command line.
 * @param run The run's position in the plan.
 * @param recorder Gets the joined results.
 * @param folder The run's own.
 */
void LaunchRanks(const Options& options,
                 size_t run,
                 RunRecorder& recorder,
                 const std::string& folder);

/// Simulates a rank's part of the run at a position in the plan, in the run's folder.
using SimulateRank = std::function<void(size_t, RunRecorder&, const std::string&)>;

/// If this process is a rank that LaunchRanks() started, do its work. @return Whether it is.
bool ServeAsRank(const SimulateRank& simulate);

} // namespace ns3::te

#endif // TE_RANKS_H
