// SPDX-License-Identifier: GPL-2.0-only

#include "te-qos-workload.h"

#include "ns3/te-input-error.h"

namespace ns3::te
{

std::unique_ptr<Workload>
MakeQosWorkload(const RunContext&)
{
    Reject("this build cannot run calls");
}

} // namespace ns3::te
