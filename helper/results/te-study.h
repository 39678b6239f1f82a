// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_STUDY_H
#define TE_STUDY_H

#include "te-run-recorder.h"

#include <functional>
#include <string>
#include <vector>

namespace ns3::te
{

/// One run of one algorithm.
struct RunPlan
{
    std::string algorithm; ///< As the user named it.
    uint64_t run{1};       ///< The value of RngRun.
};

/// All the runs of one command, and where their results go.
struct StudyPlan
{
    std::vector<RunPlan> runs; ///< In the order of the results.
    uint32_t jobs{1};          ///< Processes at once.
    std::string out;           ///< The folder; empty for a fresh one below ./results.
    bool overwrite{false};     ///< Whether earlier results in that folder may be replaced.
    uint32_t splitsEvery{0};   ///< Periods between rows of splits.csv; 0 to choose by size.
    /// Every setting by name, for summary.json.
    std::vector<std::pair<std::string, std::string>> settings;
};

/**
 * Simulates one run, in a process of its own, and may throw InputError. Files that it writes into
 * the folder that it is given (pcap/...) appear at the same place among the results.
 */
using Simulate = std::function<void(const RunPlan&, RunRecorder&, const std::string& folder)>;

/**
 * Carry out the runs, showing progress; write the results; print the closing table.
 * Throws InputError, with the results folder untouched, if the plan or the first run is refused.
 * @return The exit status.
 */
int RunStudy(const Scenario& scenario, const StudyPlan& plan, const Simulate& simulate);

/**
 * Join results folders of one scenario into the folder that the plan names.
 * @return The exit status.
 */
int MergeStudies(const std::vector<std::string>& folders, const StudyPlan& plan);

} // namespace ns3::te

#endif // TE_STUDY_H
