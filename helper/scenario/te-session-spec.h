// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_SESSION_SPEC_H
#define TE_SESSION_SPEC_H

#include <cstdint>
#include <string>
#include <vector>

namespace ns3::te
{

/// A multicast session.
struct SessionSpec
{
    std::string name;                ///< Unique among sessions and demands.
    uint32_t source{0};              ///< Node index.
    std::vector<uint32_t> receivers; ///< Node indices.
    double rate{0};                  ///< In bit/s on the wire, before encapsulation.
    uint32_t packetSize{1000};       ///< Bytes on the wire.
};

} // namespace ns3::te

#endif // TE_SESSION_SPEC_H
