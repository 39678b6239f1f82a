// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_EXPERIMENT_H
#define TE_EXPERIMENT_H

#include "te-algorithm.h"
#include "te-options.h"

#include <map>

namespace ns3::te
{

/// All the runs that one command line asks for.
class Experiment
{
  public:
    /// Read the scenario, apply the options to it, and set attribute defaults. Throws InputError.
    explicit Experiment(const Options& options);

    /// @return The scenario. In a sweep over failures, its failure stands for each link's.
    const Scenario& GetScenario() const;

    /// @return The runs, their settings and where their results go.
    const StudyPlan& GetPlan() const;

    /// Simulate one of the plan's runs; see te::Simulate.
    void Simulate(const RunPlan& plan, RunRecorder& recorder, const std::string& folder) const;

    /// Simulate a run, or this rank's part of it, in this process.
    void SimulateHere(const RunPlan& plan, RunRecorder& recorder, const std::string& folder) const;

  private:
    /// What a label in the results stands for.
    struct Variant
    {
        Algorithm algorithm;            ///< What steers.
        std::optional<uint32_t> failed; ///< The link that fails, in a sweep.
    };

    /// Apply the options that scale the scenario.
    void Scale();

    /// Set the defaults of attributes: the scenario's, and over them the command line's.
    void SetDefaults();

    /// Set the duration, and check it against the period.
    void SetDuration();

    /// List the variants and their runs.
    void ListRuns();

    /// List the settings for summary.json.
    void ListSettings();

    const Options& m_options;                  ///< The command line.
    Scenario m_scenario;                       ///< With the options applied.
    StudyPlan m_plan;                          ///< The runs.
    std::map<std::string, Variant> m_variants; ///< By label.
    size_t m_failure{0};                       ///< The position of the sweep's event.
};

} // namespace ns3::te

#endif // TE_EXPERIMENT_H
