// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_SESSION_SPEC_H
#define TE_SESSION_SPEC_H

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace ns3::te
{

class TomlTable;
struct Scenario;

/// A multicast session. Where it sets no coding, the source's attributes do.
struct SessionSpec
{
    std::string name;                ///< Unique among sessions and demands.
    uint32_t source{0};              ///< Node index.
    std::vector<uint32_t> receivers; ///< Node indices.
    double rate{0};                  ///< In bit/s on the wire, before encapsulation.
    uint32_t packetSize{1000};       ///< Bytes on the wire.
    std::vector<uint32_t> relays{};  ///< Overlay nodes that root further trees.
    /// First shares, by receiver and tree; empty for all on the source's tree.
    std::vector<std::vector<double>> shares{};
    std::optional<std::string> coding{};    ///< "count" or "raptorq".
    std::optional<uint32_t> blockSize{};    ///< In symbols.
    std::optional<double> codingOverhead{}; ///< As a share of the rate.
    std::string origin{};                   ///< "file:line", for later messages; may be empty.
};

/// Read `session` from a scenario file's top table, after the demands. Throws InputError.
void ReadSessions(TomlTable& root, Scenario& scenario);

} // namespace ns3::te

#endif // TE_SESSION_SPEC_H
