// SPDX-License-Identifier: GPL-2.0-only

#include "fixed-multipath-routing.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(FixedMultipathRouting);

TypeId
FixedMultipathRouting::GetTypeId()
{
    static TypeId tid = TypeId("ns3::FixedMultipathRouting")
                            .SetParent<MultipathController>()
                            .SetGroupName("MultipathTe")
                            .AddConstructor<FixedMultipathRouting>();
    return tid;
}

void
FixedMultipathRouting::Update(uint32_t)
{
}

} // namespace ns3
