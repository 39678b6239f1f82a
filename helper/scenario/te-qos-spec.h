// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_QOS_SPEC_H
#define TE_QOS_SPEC_H

namespace ns3::te
{

/// The calls of a QoS scenario.
struct QosSpec
{
};

} // namespace ns3::te

#endif // TE_QOS_SPEC_H
