// SPDX-License-Identifier: GPL-2.0-only

#ifndef FIXED_MULTIPATH_ROUTING_H
#define FIXED_MULTIPATH_ROUTING_H

#include "multipath-controller.h"

namespace ns3
{

/**
 * @ingroup multipath-te
 * Keeps the shares that it was given. Like every controller, it leaves a path while that is dead.
 */
class FixedMultipathRouting : public MultipathController
{
  public:
    /// @return The object TypeId.
    static TypeId GetTypeId();

  private:
    void Update(uint32_t period) override;
};

} // namespace ns3

#endif // FIXED_MULTIPATH_ROUTING_H
