// SPDX-License-Identifier: GPL-2.0-only

#include "te-scenario-invariants.h"

#include "ns3/te-network-files.h"

/// Reads the bytes as a topology, and as two matrices on a fixed one.
extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    using namespace ns3::te;
    const auto read = [&](const std::string& name) {
        return name == "fixed"
                   ? TextFile{name, "from,to\nZürich,Genève\nBasel,Lugano\nBasel,Zürich\nA,B\n"}
                   : DecodeText(name, {reinterpret_cast<const char*>(data), size});
    };
    NetworkFiles files;
    files.topology = "input";
    CheckOutcome([&] { return LoadNetwork(files, read); });
    files.topology = "fixed";
    files.demands = {"input", "input"};
    CheckOutcome([&] { return LoadNetwork(files, read); });
    return 0;
}
