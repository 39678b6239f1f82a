// SPDX-License-Identifier: GPL-2.0-only

// Names the module only by TypeId, so it fails if the linker drops the library as unused.

#include "ns3/type-id.h"

#include <iostream>

int
main()
{
    ns3::TypeId type;
    if (!ns3::TypeId::LookupByNameFailSafe("ns3::SpsaMultipathRouting", &type))
    {
        std::cerr << "multipath-te is not loaded\n";
        return 1;
    }
    std::cout << "An outside program found " << type.GetName() << '\n';
    return 0;
}
