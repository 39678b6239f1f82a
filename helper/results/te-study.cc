// SPDX-License-Identifier: GPL-2.0-only

#include "te-study.h"

#include "te-closing-table.h"
#include "te-fingerprint.h"
#include "te-progress.h"
#include "te-results-folder.h"
#include "te-run-pool.h"
#include "te-summary-file.h"

#include "ns3/te-input-error.h"

#include <cstring>
#include <utility>

namespace ns3::te
{
namespace
{

namespace fs = std::filesystem;

/// Saving rewrites every file, so it waits this many times as long as it last took.
constexpr double SAVING_PAUSE = 10;

void
CheckPlan(const Scenario& scenario, const StudyPlan& plan)
{
    MakeLinkCost(scenario.cost);
    if (plan.runs.empty() || plan.jobs == 0)
    {
        Reject(plan.runs.empty() ? "--runs" : "--jobs", " must be at least 1");
    }
    std::set<std::pair<std::string, uint64_t>> seen;
    for (const auto& run : plan.runs)
    {
        if (!seen.emplace(run.algorithm, run.run).second)
        {
            Reject("--algorithm names ", run.algorithm, " twice");
        }
    }
}

/// @return The results before any run.
StudyResults
DescribeStudy(const Scenario& scenario, const StudyPlan& plan, uint32_t splitsEvery)
{
    StudyResults study;
    study.name = scenario.name;
    study.description = scenario.description;
    study.fingerprint = GetFingerprint(scenario);
    study.cost = scenario.cost;
    study.duration = scenario.duration;
    study.period = scenario.period;
    study.phases = GetPhases(scenario);
    study.notes = scenario.notes;
    for (const auto& [name, value] : plan.settings)
    {
        // These have no bearing on the results, which are the same bytes whatever they are.
        if (name != "jobs" && name != "out" && name != "overwrite" && name != "merge")
        {
            study.settings[name] = value;
        }
    }
    study.settings["splitsEvery"] = std::to_string(splitsEvery);
    study.headers = GetCsvHeaders(scenario);
    study.headers[SERIES_FILE] = FormatNetwork(scenario) + '\n';
    for (const auto& run : plan.runs)
    {
        study.runs.emplace_back().plan = run;
    }
    study.settings.merge(GetRunSettings(study.runs));
    return study;
}

/// Carries out a plan.
class Study
{
  public:
    Study(const Scenario& scenario, const StudyPlan& plan, const Simulate& simulate)
        : m_scenario(scenario),
          m_plan(plan),
          m_simulate(simulate),
          m_splitsEvery(plan.splitsEvery > 0 ? plan.splitsEvery
                                             : ChooseSplitsEvery(scenario, plan.runs)),
          m_results(DescribeStudy(scenario, plan, m_splitsEvery)),
          m_folder(plan),
          m_pool(plan.runs.size()),
          m_progress(plan.runs.size(), scenario.duration)
    {
    }

    /// @return The exit status.
    int Run()
    {
        try
        {
            RunAll();
            return Conclude();
        }
        catch (const fs::filesystem_error& error)
        {
            ReportLoss(DescribeWriteError(error));
            return 1;
        }
    }

  private:
    void RunAll()
    {
        while (MayStart() || m_pool.GetRunning() > 0)
        {
            while (MayStart() && m_pool.GetRunning() < m_plan.jobs && StartNext())
            {
            }
            for (const auto& end : m_pool.Wait())
            {
                Collect(end);
            }
            if (m_pool.GetStopSignal() == 0)
            {
                m_progress.Update(m_ended, m_pool.GetRunningTime());
            }
            else if (!std::exchange(m_results.interrupted, true))
            {
                m_progress.Say("Stopping at the end of the period; interrupt again to drop the "
                               "unfinished runs.");
            }
            // While the first run is setting up, it may yet refuse the whole command.
            const bool accepted =
                m_results.runs[0].status != RunResult::NOT_RUN || m_pool.GetTime(0) > 0;
            if (accepted)
            {
                SayFailures();
            }
            if (m_unsaved && accepted && m_ended < m_plan.runs.size() &&
                m_progress.GetElapsed() >= m_nextSave)
            {
                Save();
            }
        }
    }

    bool MayStart() const
    {
        return m_started < m_plan.runs.size() && m_pool.GetStopSignal() == 0 && !m_unwritable;
    }

    fs::path GetRunFolder(size_t index) const
    {
        return m_folder.GetWorkFolder() / std::to_string(index);
    }

    /// @return False if the system has no room for another process until one ends.
    bool StartNext()
    {
        const size_t index = m_started;
        const fs::path folder = GetRunFolder(index);
        const fs::path own = folder.string() + "-own";
        fs::create_directory(folder);
        fs::create_directory(own);
        const bool started = m_pool.Start(index, [&](RunSignals signals) {
            FileRecorder recorder(m_scenario, m_plan.runs[index], m_splitsEvery, folder, signals);
            m_simulate(m_plan.runs[index], recorder, own.string());
            recorder.Finish(own);
        });
        if (!started && m_pool.GetRunning() == 0)
        {
            Collect({m_started++,
                     RunEnd::CRASHED,
                     std::string("no process could start: ") + std::strerror(errno)});
        }
        m_started += started ? 1 : 0;
        return started;
    }

    void Collect(RunEnd end)
    {
        ++m_ended;
        const fs::path folder = GetRunFolder(end.index);
        if (end.kind == RunEnd::DONE && fs::exists(folder / SUMMARY_FILE))
        {
            Keep(end.index, ReadResults(folder));
            return;
        }
        fs::remove_all(folder);
        fs::remove_all(folder.string() + "-own");
        if (end.kind == RunEnd::REFUSED && end.index == 0 && !m_folder.IsPublished())
        {
            m_progress.Clear();
            throw InputError(end.message);
        }
        if (end.kind != RunEnd::ABANDONED)
        {
            RunResult& run = m_results.runs[end.index];
            run.status = RunResult::FAILED;
            run.error = end.kind == RunEnd::DONE ? "it exited before its end" : end.message;
            m_unwritable = m_unwritable || end.kind == RunEnd::UNWRITABLE;
            m_status = std::max(m_status, end.kind == RunEnd::REFUSED ? 2 : 1);
            m_unsaidFailures.push_back(end);
        }
    }

    void SayFailures()
    {
        for (const auto& end : std::exchange(m_unsaidFailures, {}))
        {
            const RunResult& run = m_results.runs[end.index];
            if (end.kind != RunEnd::REFUSED || m_refusals.insert(run.error).second)
            {
                m_progress.Say(ERROR_PREFIX + NameRun(run.plan) + " failed: " + run.error);
            }
        }
    }

    void Keep(size_t index, StudyResults part)
    {
        if (part.runs.at(0).time <= 0)
        {
            return;
        }
        part.headers.erase(SERIES_FILE);
        for (const auto& [name, header] : part.headers)
        {
            m_results.headers[name] = header;
        }
        m_results.runs[index] = std::move(part.runs[0]);
        m_unsaved = true;
        m_kept = true;
    }

    void Save()
    {
        const double start = m_progress.GetElapsed();
        m_folder.Publish(m_results);
        const double end = m_progress.GetElapsed();
        m_nextSave = end + SAVING_PAUSE * (end - start);
        m_unsaved = false;
    }

    int Conclude()
    {
        SayFailures();
        m_progress.Clear();
        const int signal = m_pool.GetStopSignal();
        m_results.interrupted = signal != 0;
        if (m_kept || (signal != 0 && !m_folder.HoldsEarlierResults()))
        {
            Save();
            PrintClosingTable(m_results, m_folder.GetPath());
        }
        else
        {
            m_progress.Say("No run has results, so nothing was written.");
        }
        return signal != 0 ? 128 + signal : m_status;
    }

    void ReportLoss(const std::string& cause)
    {
        SayFailures();
        m_progress.Say(ERROR_PREFIX + cause);
        if (m_folder.IsPublished())
        {
            m_progress.Say("The runs that were saved before are in " + m_folder.GetPath().string());
        }
    }

    const Scenario& m_scenario;
    const StudyPlan& m_plan;
    const Simulate& m_simulate;
    uint32_t m_splitsEvery;
    StudyResults m_results;
    ResultsFolder m_folder;
    RunPool m_pool; ///< After the folder, so that processes end before their files go.
    Progress m_progress;
    size_t m_started{0};
    size_t m_ended{0};
    bool m_kept{false};       ///< Whether any run has results.
    bool m_unsaved{false};    ///< Whether some are not yet in the results folder.
    bool m_unwritable{false}; ///< Whether a run could not write, so that no other need try.
    double m_nextSave{0};
    int m_status{0};
    std::vector<RunEnd> m_unsaidFailures;
    std::set<std::string> m_refusals; ///< Those reported.
};

} // namespace

int
RunStudy(const Scenario& scenario, const StudyPlan& plan, const Simulate& simulate)
{
    CheckPlan(scenario, plan);
    return Study(scenario, plan, simulate).Run();
}

} // namespace ns3::te
