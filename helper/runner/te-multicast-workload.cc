// SPDX-License-Identifier: GPL-2.0-only

#include "te-multicast-workload.h"

#include "ns3/te-input-error.h"

namespace ns3::te
{

std::unique_ptr<Workload>
MakeMulticastWorkload(const RunContext&)
{
    Reject("this build cannot run multicast sessions");
}

} // namespace ns3::te
