// SPDX-License-Identifier: GPL-2.0-only

#ifndef MULTIPATH_TE_H
#define MULTIPATH_TE_H

/**
 * @defgroup multipath-te Multipath traffic engineering
 *
 * Overlay nodes add IP-in-IP paths to an unchanged IP network, monitors report measured link
 * costs, and each source moves hashed flows between its paths.
 *
 * Start with ns3::MultipathHelper. To add an algorithm, see ns3::MultipathController. The manual's
 * page "Contributing" says which of the types in `ns3::te` are public.
 */

#endif // MULTIPATH_TE_H
