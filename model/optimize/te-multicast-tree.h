// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_MULTICAST_TREE_H
#define TE_MULTICAST_TREE_H

#include "te-underlay-map.h"

#include <cstddef>
#include <string>

namespace ns3::te
{

/// What routers can do for a multicast session (Guven, La, Shayman and Bhattacharjee).
enum class NetworkModel
{
    I,   ///< Unicast only: an overlay node sends one copy to each receiver.
    II,  ///< IP multicast: every receiver gets all that enters a tree.
    IIb, ///< The same, with one share for each tree and no coding.
    III, ///< Each branch carries only what the receivers below it need.
};

/// @return The model named "I", "II", "IIb" or "III". Throws InputError for any other name.
NetworkModel ParseNetworkModel(const std::string& name);

/**
 * The share of a session's rate that each receiver takes from each tree, as
 * `shares[receiver][tree]`. Tree 0 is the source's own. Each row lies on the simplex.
 */
using MulticastShares = std::vector<std::vector<double>>;

/**
 * @ingroup multipath-te
 * The way from a session's source, through one overlay node, to its receivers.
 * Receivers are numbered by their position in the session.
 */
struct MulticastTree
{
    /// One stream of packets on one link.
    struct Branch
    {
        uint32_t link{0};                ///< The link.
        uint32_t parent{NONE};           ///< The earlier branch that feeds it; NONE at the source.
        std::vector<uint32_t> receivers; ///< It carries the highest share among these.
    };

    /// Where a receiver hangs on the tree.
    struct Leaf
    {
        bool reached{false};         ///< Whether there is a route to it.
        uint32_t branch{NONE};       ///< The branch that feeds it, if reached.
        std::vector<uint32_t> nodes; ///< The nodes on its way, after the source.
    };

    uint32_t root{0};             ///< The overlay node's id.
    uint32_t tunnel{0};           ///< So many of the first branches lead to the root.
    std::vector<Branch> branches; ///< Each after its parent; none if no receiver is reached.
    std::vector<Leaf> leaves;     ///< By receiver.

    /// @return The branches from the source to a receiver, in order.
    std::vector<uint32_t> GetBranchesTo(size_t receiver) const;
};

/**
 * @ingroup multipath-te
 * Who sends to whom, and how. Nodes have their ns-3 ids.
 */
struct MulticastSession
{
    NetworkModel model{NetworkModel::IIb}; ///< What the routers can do.
    std::vector<uint32_t> roots;           ///< Of its trees: the source, then its relays.
    std::vector<uint32_t> receivers;       ///< Distinct, and without the source.

    /**
     * Follow the unicast routes from each root. Under IP multicast, a route joins the tree at the
     * last node that they share, so that no node is reached twice where routes tie.
     * @return One tree for each root.
     */
    std::vector<MulticastTree> BuildTrees(const UnderlayMap& map) const;

    /// @return Shares that put everything on the source's own tree.
    MulticastShares GetDefaultShares() const;

    /// Throw InputError unless the shares have the right shape, and under NM-IIb equal rows.
    void CheckShares(const MulticastShares& shares) const;

    /// @return The share that a receiver is sent over a tree: under NM-II, the tree's highest.
    double GetSentShare(const MulticastShares& shares, size_t receiver, size_t tree) const;
};

/// @return The share of the session's rate that a branch of a tree carries.
double GetBranchShare(const MulticastShares& shares,
                      size_t tree,
                      const MulticastTree::Branch& branch);

/**
 * Add a session to the loads of the links: equations (1), (2) and (3) of the paper.
 * @param trees The session's trees.
 * @param shares Its shares.
 * @param rate Its rate, coding overhead included.
 * @param [in,out] loads By link, in the unit of the rate, without outer headers.
 */
void AddLinkLoads(const std::vector<MulticastTree>& trees,
                  const MulticastShares& shares,
                  double rate,
                  std::vector<double>& loads);

} // namespace ns3::te

#endif // TE_MULTICAST_TREE_H
