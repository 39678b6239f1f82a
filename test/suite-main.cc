// SPDX-License-Identifier: GPL-2.0-only

// Runs ns-3 test suites against an installed ns-3, which comes without its test-runner.

#include "ns3/test.h"

int
main(int argc, char* argv[])
{
    return ns3::TestRunner::Run(argc, argv);
}
