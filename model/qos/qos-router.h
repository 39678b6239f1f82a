// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_ROUTER_H
#define QOS_ROUTER_H

#include "te-call-signalling.h"
#include "te-link-state-base.h"

#include "ns3/application.h"
#include "ns3/random-variable-stream.h"
#include "ns3/te-compat.h"

namespace ns3
{

class ControlChannel;
class InetSocketAddress;

/**
 * @ingroup multipath-te
 * Runs on every node that calls cross: reserves bandwidth on the node's links, sets their prices
 * from the requests that it sees, and learns about other links from replies or advertisements.
 *
 * Links have the numbers of the map's graph.
 */
class QosRouter : public Application
{
  public:
    /// @return The object TypeId.
    static TypeId GetTypeId();

    QosRouter();
    ~QosRouter() override;

    /// Configure the router once it is on its node. All routers must agree on whether to advertise.
    void Setup(std::shared_ptr<const te::QosMap> map, bool advertise);

    /// @return The map.
    const te::QosMap& GetMap() const;

    /// @return The books of a link; null unless this router keeps them.
    const te::LinkAccount* GetAccount(uint32_t link) const;

    /// @return What this router knows of the account that a link draws on.
    te::LinkState GetLinkState(uint32_t link) const;

    /// @return The time between two updates of the prices.
    Time GetWindow() const;

    /// @return The gains of a link with this capacity in bit/s.
    te::PriceGains GetGains(double capacity) const;

    /// @return The bytes of signalling sent so far, with UDP and IP headers.
    uint64_t GetSentBytes() const;

    /// Notice failures and new rates of the node's links now, rather than in the next window.
    void CheckLinks();

    /// Fetch the prices along a route from here, unless all were heard or asked for since then.
    void Probe(const te::CallRoute& route, Time since);

    /// Use fixed random streams from this one on. @return How many were taken.
    int64_t AssignStreams(int64_t stream) MULTIPATH_TE_STREAMS_OVERRIDE;

    /// Signature of the Price trace: a link, its price, and its step.
    typedef void (*PriceTracedCallback)(uint32_t link, double price, double step);

    /// Signature of the Reserved trace: a link, and its reserved and reservable bit/s.
    typedef void (*ReservedTracedCallback)(uint32_t link, uint64_t reserved, uint64_t capacity);

  protected:
    void DoDispose() override;

  private:
    friend class CallIngress;

    void StartApplication() override;
    void StopApplication() override;

    /// Send a request from here. @return Its label; 0 if it is refused at once.
    uint64_t Request(const te::CallRoute& route, uint64_t bandwidth, double holdingTime);

    /// End a call from here.
    void Release(uint64_t label);

    /// Handle a datagram.
    void Receive(const Packet& packet, const InetSocketAddress& from);

    /// Bring a port's state and capacity up to date.
    void CheckLink(te::QosPort& port);

    void EndWindow(); ///< Update the prices.
    void Advertise(); ///< Send an advertisement.
    void Refresh();   ///< Send refreshes.

    Time m_window;               ///< Attribute.
    double m_stepSize{0};        ///< Attribute.
    bool m_adaptiveStep{false};  ///< Attribute.
    double m_stepSmoothing{0};   ///< Attribute.
    double m_stepAdaptation{0};  ///< Attribute.
    double m_maxStepSize{0};     ///< Attribute.
    Time m_updateInterval;       ///< Attribute.
    Time m_refreshInterval;      ///< Attribute.
    Time m_setupTimeout;         ///< Attribute.
    double m_reservableShare{1}; ///< Attribute.

    std::unique_ptr<te::QosPorts> m_ports;                    ///< Null before Setup().
    std::unique_ptr<te::LinkStateBase> m_states;              ///< Likewise.
    std::unique_ptr<te::CallSignalling> m_signalling;         ///< Likewise.
    Ptr<ControlChannel> m_channel;                            ///< Receives.
    Ptr<UniformRandomVariable> m_random;                      ///< Draws the timers' phase.
    std::function<void(uint64_t, te::CallOutcome)> m_outcome; ///< Tells the node's ingress.
    std::vector<Time> m_asked; ///< By link: when a probe last set out for it.
    bool m_advertise{false};   ///< Whether states travel in advertisements, and not in replies.
    bool m_running{false};     ///< Whether the application is.
    Time m_windowStart;        ///< Of the present window.
    EventId m_windowEvent;     ///< Calls EndWindow().
    EventId m_advertiseEvent;  ///< Calls Advertise().
    EventId m_refreshEvent;    ///< Calls Refresh().

    TracedCallback<uint32_t, double, double> m_priceTrace;        ///< Trace source.
    TracedCallback<uint32_t, uint64_t, uint64_t> m_reservedTrace; ///< Trace source.
    TracedCallback<Ptr<const Packet>> m_txTrace;                  ///< Trace source.
};

} // namespace ns3

#endif // QOS_ROUTER_H
