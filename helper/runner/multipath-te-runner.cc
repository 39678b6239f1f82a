// SPDX-License-Identifier: GPL-2.0-only

#include "multipath-te-runner.h"

#include "te-experiment.h"
#include "te-ranks.h"

#include "ns3/global-value.h"
#include "ns3/string.h"
#include "ns3/te-describe.h"
#include "ns3/te-input-error.h"

#include <iostream>

namespace ns3
{

int
RunMultipathTe(const std::vector<std::string>& arguments)
{
    try
    {
        GlobalValue::Bind("SchedulerType", StringValue("ns3::PriorityQueueScheduler"));
        const te::Options options = te::ParseOptions(arguments);
        if (!options.merge.empty())
        {
            return te::MergeStudies(options.merge, options.study);
        }
        const te::Experiment experiment(options);
        if (options.describe)
        {
            std::cout << te::Describe(experiment.GetScenario());
            return 0;
        }
        if (te::ServeAsRank([&](size_t run, te::RunRecorder& recorder, const std::string& folder) {
                experiment.SimulateHere(experiment.GetPlan().runs.at(run), recorder, folder);
            }))
        {
            return 0;
        }
        for (const std::string& note : experiment.GetScenario().notes)
        {
            std::cerr << "Note: " << note << "\n";
        }
        return te::RunStudy(
            experiment.GetScenario(),
            experiment.GetPlan(),
            [&](const te::RunPlan& plan, te::RunRecorder& recorder, const std::string& folder) {
                experiment.Simulate(plan, recorder, folder);
            });
    }
    catch (const te::InputError& error)
    {
        std::cerr << "multipath-te-run: " << error.what() << "\n";
        return 2;
    }
}

} // namespace ns3
