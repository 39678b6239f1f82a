// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_GRADIENT_PROJECTION_H
#define TE_GRADIENT_PROJECTION_H

#include <vector>

namespace ns3::te
{

// The update rules of Tsitsiklis and Bertsekas (1986), on shares. `lengths` are the first
// derivatives of the cost in each share, and `curvatures` the diagonal of M, which is positive.

/// Equations (3.8) and (3.14): step against M^-1 times the lengths, and project in the norm of M.
void ProjectGradient(std::vector<double>& shares,
                     const std::vector<double>& lengths,
                     const std::vector<double>& curvatures,
                     double step);

/// Equations (4.4) and (4.5): every path gives the shortest a share that grows with its excess
/// length.
void ShiftToShortest(std::vector<double>& shares,
                     const std::vector<double>& lengths,
                     const std::vector<double>& curvatures,
                     double step);

} // namespace ns3::te

#endif // TE_GRADIENT_PROJECTION_H
