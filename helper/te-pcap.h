// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_PCAP_H
#define TE_PCAP_H

#include "ns3/te-underlay-map.h"

#include <string>

namespace ns3::te
{

/// Turn on checksums, and write a pcap file for each link and overlay device of this rank's nodes.
void EnablePcap(const UnderlayMap& map, const std::string& prefix);

} // namespace ns3::te

#endif // TE_PCAP_H
