// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_SIMULATION_H
#define TE_SIMULATION_H

#include "te-algorithm.h"
#include "te-options.h"

#include "ns3/te-run-recorder.h"

namespace ns3::te
{

/// One run of one algorithm.
struct Run
{
    const Scenario& scenario;      ///< With the options applied.
    const Options& options;        ///< The command line.
    const Algorithm& algorithm;    ///< What steers.
    uint64_t number{1};            ///< The value of RngRun.
    std::string pcapPrefix;        ///< Empty for no pcap files.
    std::vector<uint32_t> ranks{}; ///< The MPI rank of each node; empty for one process.
};

/// Build the network and simulate, in a process that has not yet used the simulator.
void SimulateRun(const Run& run, RunRecorder& recorder);

} // namespace ns3::te

#endif // TE_SIMULATION_H
