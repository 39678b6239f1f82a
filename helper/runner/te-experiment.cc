// SPDX-License-Identifier: GPL-2.0-only

#include "te-experiment.h"

#include "te-partition.h"
#include "te-ranks.h"

#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/nstime.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/string.h"
#include "ns3/te-input-error.h"
#include "ns3/te-link-cost.h"
#include "ns3/te-optimum.h"
#include "ns3/te-scenario-file.h"
#include "ns3/te-text.h"
#include "ns3/type-id.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <cmath>
#include <filesystem>

namespace ns3::te
{
namespace
{

constexpr double MAX_RATE = 1e15;    ///< In bit/s: a period's bytes stay exact in a double.
constexpr double MAX_PERIODS = 1e9;  ///< Their numbers have 32 bits.
constexpr double MAX_DURATION = 1e9; ///< In seconds: ns-3's clock ends at nine times this.

Scenario
Load(const Options& options)
{
    if (options.files.topology.empty())
    {
        return LoadScenario(options.scenario);
    }
    NetworkFiles files = options.files;
    files.packetSize = options.packetSize.value_or(files.packetSize);
    return LoadNetwork(files);
}

Ptr<const AttributeValue>
GetDefault(const std::string& type, const std::string& name)
{
    TypeId::AttributeInformation information;
    TypeId::LookupByName(type).LookupAttributeByName(name, &information);
    return information.checker->CreateValidValue(*information.initialValue);
}

/// @return A label as part of a file name.
std::string
ToFileName(std::string label)
{
    std::replace_if(
        label.begin(),
        label.end(),
        [](unsigned char c) { return std::isalnum(c) == 0 && c != '-' && c != '.' && c < 0x80; },
        '_');
    return label;
}

} // namespace

Experiment::Experiment(const Options& options)
    : m_options(options),
      m_scenario(Load(options)),
      m_plan(options.study)
{
    m_scenario.networkModel = options.networkModel.value_or(m_scenario.networkModel);
    for (DemandSpec& demand : m_scenario.demands)
    {
        demand.packetSize = options.packetSize.value_or(demand.packetSize);
    }
    for (SessionSpec& session : m_scenario.sessions)
    {
        session.packetSize = options.packetSize.value_or(session.packetSize);
        if (session.packetSize == 0)
        {
            Reject("--packetSize: the symbols of a multicast session all have one size");
        }
    }
    SetDefaults();
    Scale();
    SetDuration();
    ListRuns();
    ListSettings();
    if (options.ranks > 1)
    {
        CheckRanks(m_scenario, options.ranks);
    }
}

const Scenario&
Experiment::GetScenario() const
{
    return m_scenario;
}

const StudyPlan&
Experiment::GetPlan() const
{
    return m_plan;
}

void
Experiment::SetDefaults()
{
    Config::SetDefault("ns3::MultipathController::Period", TimeValue(Seconds(m_scenario.period)));
    Config::SetDefault("ns3::OverlayNetwork::RerouteDelay",
                       TimeValue(Seconds(m_scenario.rerouteDelay)));
    Config::SetDefault("ns3::ControlChannel::LossRate", DoubleValue(m_scenario.controlLoss));
    Config::SetDefault("ns3::LinkMonitor::Cost", StringValue(m_scenario.cost));
    m_scenario.attributes.insert(m_scenario.attributes.end(),
                                 m_options.attributes.begin(),
                                 m_options.attributes.end());
    for (const AttributeSpec& attribute : m_scenario.attributes)
    {
        Config::SetDefault(attribute.name, StringValue(attribute.value));
    }

    // The recorder and the solver need what these two have come to.
    m_scenario.period =
        DynamicCast<const TimeValue>(GetDefault("ns3::MultipathController", "Period"))
            ->Get()
            .GetSeconds();
    m_scenario.cost = m_options.cost.value_or(
        DynamicCast<const StringValue>(GetDefault("ns3::LinkMonitor", "Cost"))->Get());
    MakeLinkCost(m_scenario.cost);
    Config::SetDefault("ns3::LinkMonitor::Cost", StringValue(m_scenario.cost));
}

void
Experiment::Scale()
{
    if (m_options.utilization)
    {
        const std::string note =
            ScaleToUtilization(m_scenario, *m_options.utilization, m_options.solverTime);
        if (!note.empty())
        {
            m_scenario.notes.push_back(note);
        }
    }
    ScaleCapacities(m_scenario, m_options.rateScale);
    ScaleRates(m_scenario, m_options.rateScale * m_options.loadScale);

    const auto check = [](double rate, double least) {
        if (rate < least || rate > MAX_RATE)
        {
            Reject("--rateScale and --loadScale give a ",
                   least > 0 ? "capacity" : "rate",
                   " of ",
                   rate,
                   " bit/s; it must be from ",
                   least,
                   " to ",
                   MAX_RATE);
        }
    };
    for (const LinkSpec& link : m_scenario.links)
    {
        check(link.capacity, 1);
    }
    for (const DemandSpec& demand : m_scenario.demands)
    {
        check(demand.rate, 0);
    }
    for (const EventSpec& event : m_scenario.events)
    {
        check(event.value, event.kind == EventSpec::CAPACITY ? 1 : 0);
    }
}

void
Experiment::SetDuration()
{
    const double wanted = m_options.duration.value_or(
        m_options.fluid ? m_scenario.duration
                        : m_scenario.packetDuration.value_or(m_scenario.duration));
    const double periods = std::floor(wanted / m_scenario.period + 1e-9);
    if (periods < 1 || periods > MAX_PERIODS || wanted > MAX_DURATION)
    {
        Reject("--duration: ",
               wanted,
               " s must be from one period (",
               m_scenario.period,
               " s) to ",
               std::min(MAX_DURATION, MAX_PERIODS * m_scenario.period),
               " s");
    }
    m_scenario.duration =
        TimeStep(static_cast<uint64_t>(periods) * Seconds(m_scenario.period).GetTimeStep())
            .GetSeconds();
    if (wanted - m_scenario.duration > 1e-6)
    {
        m_scenario.notes.push_back("the run ends with its last whole period, at " +
                                   FormatNumber(m_scenario.duration) + " s");
    }
    if (const auto time = m_options.failEachLink)
    {
        if (*time <= 0 || *time >= m_scenario.duration)
        {
            Reject("--failEachLink: the time must lie within the run, from 0 to ",
                   m_scenario.duration,
                   " s");
        }
        std::vector<EventSpec>& events = m_scenario.events;
        const auto later = std::find_if(events.begin(), events.end(), [&](const EventSpec& e) {
            return e.time > *time;
        });
        m_failure = later - events.begin();
        events.insert(later, {*time, EventSpec::LINK_DOWN});
    }
}

void
Experiment::ListRuns()
{
    std::vector<std::string> names =
        m_options.algorithms.empty() ? m_scenario.algorithms : m_options.algorithms;
    if (names.empty())
    {
        names = {m_scenario.qos ? "dual-price" : "spsa"};
    }
    const auto add = [this](const std::string& label, const Variant& variant) {
        if (!m_variants.emplace(label, variant).second)
        {
            Reject("--algorithm: ", Quote(label), " is listed twice");
        }
        for (uint32_t run = 0; run < m_options.runs; ++run)
        {
            m_plan.runs.push_back({label, RngSeedManager::GetRun() + run});
        }
    };
    for (const std::string& name : names)
    {
        const Algorithm algorithm = ParseAlgorithm(name, m_scenario);
        if (!m_options.failEachLink)
        {
            add(name, {algorithm, {}});
        }
        for (uint32_t link = 0; m_options.failEachLink && link < m_scenario.links.size(); link += 2)
        {
            const LinkSpec& spec = m_scenario.links[link];
            add(name + " [" + m_scenario.nodes[spec.from].name + "-" +
                    m_scenario.nodes[spec.to].name + " down]",
                {algorithm, link});
        }
    }
}

void
Experiment::ListSettings()
{
    const auto optional = [](const auto& value) {
        return value ? FormatNumber(*value) : std::string();
    };
    m_plan.settings = {
        {"scenario", m_options.scenario},
        {"topology", m_options.files.topology},
        {"demands", boost::join(m_options.files.demands, ",")},
        {"matrixInterval", FormatNumber(m_options.files.matrixInterval)},
        {"overlayNodes", boost::join(m_options.files.overlayNodes, ",")},
        {"packetSize", optional(m_options.packetSize)},
        {"traffic", m_options.fluid ? "fluid" : "packet"},
        {"cost", m_scenario.cost},
        {"networkModel", m_scenario.networkModel},
        {"duration", FormatNumber(m_scenario.duration)},
        {"period", FormatNumber(m_scenario.period)},
        {"rateScale", FormatNumber(m_options.rateScale)},
        {"loadScale", FormatNumber(m_options.loadScale)},
        {"utilization", optional(m_options.utilization)},
        {"maxPaths", FormatNumber(m_options.maxPaths)},
        {"callPaths", m_options.callPaths},
        {"failEachLink", optional(m_options.failEachLink)},
        {"solverTime", FormatNumber(m_options.solverTime)},
        {"ranks", FormatNumber(m_options.ranks)},
        {"RngSeed", FormatNumber(RngSeedManager::GetSeed())},
    };

    // Every attribute of this module, and those of ns-3 that were set.
    std::map<std::string, std::string> attributes;
    for (uint32_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        for (size_t a = 0; type.GetGroupName() == "MultipathTe" && a < type.GetAttributeN(); ++a)
        {
            const TypeId::AttributeInformation information = type.GetAttribute(a);
            if (information.checker->GetValueTypeName() != "ns3::PointerValue")
            {
                attributes[type.GetAttributeFullName(a)] =
                    information.initialValue->SerializeToString(information.checker);
            }
        }
    }
    for (const AttributeSpec& attribute : m_scenario.attributes)
    {
        attributes[attribute.name] = attribute.value;
    }
    attributes["ns3::LinkMonitor::Cost"] = m_scenario.cost;
    m_plan.settings.insert(m_plan.settings.end(), attributes.begin(), attributes.end());
}

void
Experiment::Simulate(const RunPlan& plan, RunRecorder& recorder, const std::string& folder) const
{
    if (m_options.ranks == 1)
    {
        SimulateHere(plan, recorder, folder);
        return;
    }
    const auto position =
        std::find_if(m_plan.runs.begin(), m_plan.runs.end(), [&](const RunPlan& other) {
            return other.algorithm == plan.algorithm && other.run == plan.run;
        });
    LaunchRanks(m_options, position - m_plan.runs.begin(), recorder, folder);
}

void
Experiment::SimulateHere(const RunPlan& plan,
                         RunRecorder& recorder,
                         const std::string& folder) const
{
    const Variant& variant = m_variants.at(plan.algorithm);
    std::optional<Scenario> failing;
    if (variant.failed)
    {
        failing = m_scenario;
        failing->events[m_failure].target = *variant.failed;
    }
    Run run{failing ? *failing : m_scenario, m_options, variant.algorithm, plan.run, ""};
    if (m_options.ranks > 1)
    {
        run.ranks = Partition(m_scenario, m_options.ranks);
    }
    if (m_options.pcap)
    {
        std::filesystem::create_directories(folder + "/pcap");
        run.pcapPrefix =
            folder + "/pcap/" + ToFileName(plan.algorithm) + "-" + std::to_string(plan.run);
    }
    SimulateRun(run, recorder);
}

} // namespace ns3::te
