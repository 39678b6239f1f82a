// SPDX-License-Identifier: GPL-2.0-only

// Runs scenarios and network files, and compares algorithms. See --help.

#include "ns3/multipath-te-runner.h"

int
main(int argc, char* argv[])
{
    return ns3::RunMultipathTe({argv + 1, argv + argc});
}
