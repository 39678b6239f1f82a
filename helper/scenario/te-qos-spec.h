// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_QOS_SPEC_H
#define TE_QOS_SPEC_H

#include "ns3/call-class.h"

#include <cstdint>
#include <string>
#include <vector>

namespace ns3::te
{

class CallGraph;
class TomlTable;
struct Scenario;

/// A class of calls in a scenario.
struct ClassSpec
{
    std::string name;        ///< Unique; the `demand` column of the results.
    uint32_t source{0};      ///< Node index.
    uint32_t destination{0}; ///< Node index; within the delay bound of the source.
    CallClass calls;         ///< What the calls are like.
    /// The nodes of each path to start with; empty for the shortest paths.
    std::vector<std::vector<uint32_t>> paths;
    std::string origin; ///< "file:line", for later messages.
};

/// The calls of a QoS scenario.
struct QosSpec
{
    bool sharedCapacity{false};     ///< Whether both directions of a link draw on one capacity.
    double unit{0};                 ///< The bit/s that prices are for; 0 for the smallest call.
    std::vector<ClassSpec> classes; ///< At least one.
};

/// Read `qos`, after the events. Files that it names are sought from the folder of `fileName`.
void ReadQos(const TomlTable& root, const std::string& fileName, Scenario& scenario);

/// Add the paths in the paths.csv of an earlier run to a scenario's classes. Throws InputError.
void LoadCallPaths(const std::string& fileName, Scenario& scenario);

/// @return The links of a QoS scenario, with its numbers.
CallGraph MakeCallGraph(const Scenario& scenario);

/// @return Why a class cannot take a path, given by its nodes; empty if it can.
std::string FindFault(const CallGraph& graph,
                      const ClassSpec& spec,
                      const std::vector<uint32_t>& nodes);

/// @return One line for the settings and for each class; empty if the scenario has no calls.
std::string DescribeQos(const Scenario& scenario);

} // namespace ns3::te

#endif // TE_QOS_SPEC_H
