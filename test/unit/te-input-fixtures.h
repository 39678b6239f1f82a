// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_INPUT_FIXTURES_H
#define TE_INPUT_FIXTURES_H

#include "ns3/te-describe.h"
#include "ns3/te-input-error.h"
#include "ns3/te-network-files.h"
#include "ns3/te-scenario-file.h"

#include <gmock/gmock.h>

namespace ns3::te::test
{

/// @return The message of the InputError that the call throws, or else "accepted".
template <typename Call>
std::string
GetRefusal(Call call)
{
    try
    {
        call();
    }
    catch (const InputError& error)
    {
        return error.what();
    }
    return "accepted";
}

/// @return The network in these bytes. The topology is called "t", the matrices "0", "1"...
inline Scenario
LoadTexts(const std::string& topology,
          const std::vector<std::string>& matrices = {},
          NetworkFiles files = {})
{
    files.topology = "t";
    for (size_t i = 0; i < matrices.size(); ++i)
    {
        files.demands.push_back(std::to_string(i));
    }
    return LoadNetwork(files, [&](const std::string& name) {
        return DecodeText(name, name == "t" ? topology : matrices[std::stoul(name)]);
    });
}

/// @return The listing of a scenario, without its notes.
inline std::string
DescribeContent(Scenario scenario)
{
    scenario.notes.clear();
    return Describe(scenario);
}

/// @return The text, so many times.
inline std::string
Repeat(const std::string& text, size_t times)
{
    std::string repeated;
    for (size_t i = 0; i < times; ++i)
    {
        repeated += text;
    }
    return repeated;
}

} // namespace ns3::te::test

#endif // TE_INPUT_FIXTURES_H
