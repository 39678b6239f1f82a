// SPDX-License-Identifier: GPL-2.0-only

#ifndef MULTIPATH_MULTICAST_HELPER_H
#define MULTIPATH_MULTICAST_HELPER_H

#include "multipath-helper.h"

#include "ns3/multipath-multicast-receiver.h"
#include "ns3/spsa-multicast-routing.h"

namespace ns3
{

/**
 * @ingroup multipath-te
 * Adds multicast sessions to the overlay of a MultipathHelper, whose monitors they share.
 *
 * @code
 * MultipathHelper multipath;
 * MultipathMulticastHelper multicast(multipath);
 * multicast.AddSession(source, receivers, relays, DataRate("10Mbps"));
 * ApplicationContainer apps = multipath.Install();
 * apps.Add(multicast.Install());
 * @endcode
 *
 * A setting applies to the sessions added after it. All methods throw te::InputError on bad input.
 */
class MultipathMulticastHelper
{
  public:
    /// @param multipath The helper of the network, which must live until Install() has run.
    explicit MultipathMulticastHelper(MultipathHelper& multipath);

    /// Choose what routers can do: "I", "II", "IIb" (the default) or "III".
    void SetNetworkModel(const std::string& name);

    /// Set an attribute of MultipathMulticastSource.
    void SetSourceAttribute(const std::string& name, const AttributeValue& value);

    /// Set an attribute of SpsaMulticastRouting.
    void SetControllerAttribute(const std::string& name, const AttributeValue& value);

    /// Choose whether SpsaMulticastRouting sets the shares (the default), or the script does.
    void SetAdaptive(bool adaptive);

    /// Choose whether the fluid model carries the traffic, or packets do (the default).
    void SetFluid(bool fluid);

    /**
     * Add a session, before MultipathHelper::Install().
     * @param source Sends.
     * @param receivers Any other nodes.
     * @param relays Become overlay nodes, and each root a tree. With none, the source's own tree
     *               carries everything.
     * @param rate On the wire, before the coding overhead and encapsulation.
     * @return The session's number.
     */
    size_t AddSession(Ptr<Node> source,
                      const NodeContainer& receivers,
                      const NodeContainer& relays,
                      DataRate rate);

    /// After MultipathHelper::Install(), build the trees.
    /// @return For each session its source, its controller if it has one, and its receivers.
    ApplicationContainer Install();

    /// @return A session's source, which takes shares and a file after Install().
    Ptr<MultipathMulticastSource> GetSource(size_t session) const;

    /// @return A session's controller; null if it is not adaptive or has no relay.
    Ptr<SpsaMulticastRouting> GetController(size_t session) const;

    /// @return A session's receiver, by its position among those given to AddSession().
    Ptr<MultipathMulticastReceiver> GetReceiver(size_t session, size_t receiver) const;

    /// Use fixed random streams from this one on. @return How many were taken.
    int64_t AssignStreams(int64_t stream);

  private:
    /// A session that was added.
    struct Session
    {
        te::MulticastSession members;                           ///< Who sends to whom.
        bool fluid{false};                                      ///< What carries it.
        Ptr<MultipathMulticastSource> source;                   ///< Sends.
        Ptr<SpsaMulticastRouting> controller;                   ///< May be null.
        std::vector<Ptr<MultipathMulticastReceiver>> receivers; ///< In order.
    };

    /// @return A session, by its number.
    const Session& Find(size_t session) const;

    MultipathHelper* m_multipath;                    ///< The network's helper.
    te::NetworkModel m_model{te::NetworkModel::IIb}; ///< For the next session.
    bool m_adaptive{true};                           ///< Likewise.
    bool m_fluid{false};                             ///< Likewise.
    ObjectFactory m_source;                          ///< Makes sources.
    ObjectFactory m_controller;                      ///< Makes controllers.
    std::vector<Session> m_sessions;                 ///< By number.
    bool m_installed{false};                         ///< Whether Install() has run.
};

} // namespace ns3

#endif // MULTIPATH_MULTICAST_HELPER_H
