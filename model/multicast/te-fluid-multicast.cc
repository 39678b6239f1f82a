// SPDX-License-Identifier: GPL-2.0-only

#include "te-fluid-multicast.h"

#include "multipath-multicast-source.h"

#include "ns3/te-ip-in-ip.h"

namespace ns3::te
{

FluidMulticast::FluidMulticast(MulticastSession session, Callback<void> advance)
    : m_session(std::move(session)),
      m_advance(advance),
      m_shares(m_session.GetDefaultShares()),
      m_totals(m_session.receivers.size())
{
}

void
FluidMulticast::Follow(const MultipathMulticastSource& source)
{
    m_advance();
    m_shares = source.GetShares();
    m_code = source.GetCode();
    m_slotRate = source.GetSlotRate();
    m_packetSize = source.GetPacketSize();
}

void
FluidMulticast::SetTrees(std::vector<MulticastTree> trees)
{
    m_advance();
    m_trees = std::move(trees);
}

FluidMulticast::Totals
FluidMulticast::GetTotals(size_t receiver) const
{
    m_advance();
    return m_totals.at(receiver);
}

void
FluidMulticast::Offer(const FluidSlice& slice, std::vector<FluidLoad>& links)
{
    m_survival.resize(m_trees.size());
    for (size_t index = 0; index < m_trees.size(); ++index)
    {
        const MulticastTree& tree = m_trees[index];
        std::vector<double>& survival = m_survival[index];
        survival.clear();
        for (const auto& branch : tree.branches)
        {
            const size_t position = survival.size();
            const double upstream = branch.parent == NONE ? 1 : survival[branch.parent];
            links[branch.link].Add(m_slotRate * GetBranchShare(m_shares, index, branch) * upstream,
                                   m_packetSize + (position < tree.tunnel ? IP_HEADER_SIZE : 0));
            const bool stopped = position + 1 == tree.tunnel && !slice.relaying[tree.root];
            survival.push_back(stopped ? 0 : upstream * slice.survival[branch.link]);
        }
    }
}

void
FluidMulticast::Commit(const FluidSlice& slice)
{
    const double slots = m_slotRate * (slice.end - slice.start);
    for (size_t receiver = 0; slots > 0 && receiver < m_totals.size(); ++receiver)
    {
        double sent = 0;
        double arriving = 0;
        for (size_t tree = 0; tree < m_trees.size(); ++tree)
        {
            const MulticastTree::Leaf& leaf = m_trees[tree].leaves[receiver];
            const double share = m_session.GetSentShare(m_shares, receiver, tree);
            sent += share;
            arriving += leaf.reached ? share * m_survival[tree][leaf.branch] : 0;
        }
        Totals& totals = m_totals[receiver];
        totals.sent += slots * sent;
        totals.arrived += slots * arriving;
        totals.decoded +=
            slots / (1 + m_code.overhead) * m_code.GetDecodingProbability(sent, arriving);
    }
}

} // namespace ns3::te
