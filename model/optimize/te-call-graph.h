// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_CALL_GRAPH_H
#define TE_CALL_GRAPH_H

#include "te-underlay-map.h"

#include <cstddef>
#include <vector>

namespace ns3::te
{

/// The links of a call's path, in order.
using CallRoute = std::vector<uint32_t>;

/**
 * @ingroup multipath-te
 * The links that calls may use, and searches for paths over them.
 */
class CallGraph
{
  public:
    /// The most hops on a path, so that its request fits one packet.
    static constexpr uint8_t MAX_HOPS = 120;

    /// One direction of a link. Links 2i and 2i+1 are opposite.
    struct Link
    {
        uint32_t from{0};   ///< Node.
        uint32_t to{0};     ///< Node.
        double capacity{0}; ///< In bit/s, at the start.
        double delay{0};    ///< Of propagation, in seconds.
    };

    /// The two ends of a path, and its bound.
    struct Query
    {
        uint32_t source{0};      ///< Node.
        uint32_t destination{0}; ///< Another node.
        double maxDelay{0};      ///< In seconds; may be infinite.
    };

    /// What a link adds to a path.
    struct Metric
    {
        double cost{1};  ///< Summed; positive, and infinite for a link to avoid.
        double width{0}; ///< The least along a path breaks ties: more is better.
    };

    /// @param nodes How many there are.
    /// @param shared Whether both directions of each link draw on one capacity.
    explicit CallGraph(uint32_t nodes = 0, bool shared = false);

    /// Add a link, and the opposite one with a capacity of its own.
    void AddLinks(const Link& link, double reverseCapacity);

    /// @return All links, by number.
    const std::vector<Link>& GetLinks() const;

    /// @return The links that leave a node.
    const std::vector<uint32_t>& GetLinksFrom(uint32_t node) const;

    /// @return The link whose capacity and price a link uses: itself, or the opposite one.
    uint32_t GetAccount(uint32_t link) const
    {
        return m_shared ? link & ~1U : link;
    }

    /// @return The nodes along a route, both ends included.
    std::vector<uint32_t> GetNodes(const CallRoute& route) const;

    /// @return The route along these nodes; empty if they are no path, or visit a node twice.
    CallRoute GetRoute(const std::vector<uint32_t>& nodes) const;

    /// @return The propagation delay along a route.
    double GetDelay(const CallRoute& route) const;

    /// @return Whether a route joins the two nodes within the bound.
    bool Satisfies(const CallRoute& route, const Query& query) const;

    /// @return The cheapest path, and of several the widest; empty if there is none.
    CallRoute FindCheapest(const Query& query, const std::vector<Metric>& metrics) const;

    /// @return A path with the fewest hops; empty if there is none.
    CallRoute FindShortest(const Query& query) const;

    /// @return Up to `most` paths with at most `extra` hops above the fewest, shortest first.
    std::vector<CallRoute> ListShortest(const Query& query, uint32_t extra, size_t most) const;

    /// @return By node, the link by which a tree of fewest hops from a root reaches it, or NONE.
    std::vector<uint32_t> GetTree(uint32_t root) const;

  private:
    std::vector<Link> m_links;                ///< By number.
    std::vector<std::vector<uint32_t>> m_out; ///< By node.
    bool m_shared;                            ///< Whether opposite links share an account.
};

} // namespace ns3::te

#endif // TE_CALL_GRAPH_H
