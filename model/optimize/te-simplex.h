// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_SIMPLEX_H
#define TE_SIMPLEX_H

#include <vector>

namespace ns3::te
{

/**
 * Move a point to the nearest one, in the Euclidean norm, whose entries sum to 1 and are all at
 * least the floor. A floor too high for that many entries gives equal entries.
 */
void ProjectOnSimplex(std::vector<double>& point, double floor = 0);

/// Project in the norm that weighs the square of entry i by `weights[i]`, which is positive.
void ProjectOnSimplex(std::vector<double>& point, const std::vector<double>& weights, double floor);

/// @return Whether all entries are finite and not negative, and sum to 1 up to rounding.
bool IsOnSimplex(const std::vector<double>& point);

} // namespace ns3::te

#endif // TE_SIMPLEX_H
