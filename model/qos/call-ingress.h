// SPDX-License-Identifier: GPL-2.0-only

#ifndef CALL_INGRESS_H
#define CALL_INGRESS_H

#include "qos-router.h"

#include "ns3/call-class.h"

#include <deque>

namespace ns3
{

namespace te
{
class CallData;
}

/**
 * @ingroup multipath-te
 * What became of the calls of a class so far.
 */
struct CallCounts
{
    uint64_t admitted{0}; ///< Their bandwidth was reserved.
    uint64_t declined{0}; ///< The ingress chose no path.
    uint64_t refused{0};  ///< A link on the path was full or down.
    uint64_t lost{0};     ///< The request or its reply was lost.
    uint64_t cutOff{0};   ///< Admitted, and then ended by a failure.
    uint64_t active{0};   ///< In progress now.
    double seconds{0};    ///< The time that all calls have been in progress.

    /// @return The calls that were not admitted.
    uint64_t GetBlocked() const
    {
        return declined + refused + lost;
    }
};

/**
 * @ingroup multipath-te
 * Where calls enter the network: draws their arrivals and holding times, signals for them through
 * the node's QosRouter, and sends their data. A subclass is a routing algorithm, and needs only
 * ChoosePath().
 *
 * Classes are numbered in the order in which they are added, and so are each class's paths.
 * Stopping the application ends its calls.
 */
class CallIngress : public Application
{
  public:
    /// What happens to a call.
    enum Event
    {
        ADMITTED,
        DECLINED,
        REFUSED,
        LOST,
        CUT_OFF,
        ENDED,
    };

    /// @return The object TypeId.
    static TypeId GetTypeId();

    CallIngress();
    ~CallIngress() override;

    /// @return Whether the algorithm needs the routers to advertise their links.
    virtual bool NeedsAdvertisements() const;

    /// Use the node's router, which is set up. This comes before all that follows.
    void SetRouter(Ptr<QosRouter> router);

    /// Add a class, before the start. Throws InputError if it is bad, or if no path can serve it.
    /// @return Its number.
    uint32_t AddClass(uint32_t destination, const CallClass& calls);

    /// Add a path to a class. Throws InputError if it does not join the class's nodes within its
    /// delay bound. @return Its number; the old one if it is known.
    uint32_t AddPath(uint32_t index, const te::CallRoute& route);

    /// @return How many classes there are.
    uint32_t GetClassCount() const;

    /// @return A class.
    const CallClass& GetClass(uint32_t index) const;

    /// @return A class's ends and delay bound.
    const te::CallGraph::Query& GetQuery(uint32_t index) const;

    /// @return The fewest hops on any path that can serve a class.
    uint32_t GetFewestHops(uint32_t index) const;

    /// @return Every path that a class has had, by number.
    const std::vector<te::CallRoute>& GetPaths(uint32_t index) const;

    /// @return What became of a class's calls.
    CallCounts GetCounts(uint32_t index) const;

    /// @return By path number, the probability that the next call takes the path. Empty for an
    /// algorithm that draws no lots.
    virtual std::map<uint32_t, double> GetProbabilities(uint32_t index) const;

    /// @return The data packets sent so far.
    uint64_t GetSentPackets() const;

    /// Use fixed random streams from this one on. @return How many were taken.
    int64_t AssignStreams(int64_t stream) MULTIPATH_TE_STREAMS_OVERRIDE;

    /// Signature of the Call trace: the class, the path or te::NONE, and what happened.
    typedef void (*CallTracedCallback)(uint32_t index, uint32_t path, Event event);

    /// Signature of the Path trace: the class, and the number of its new path.
    typedef void (*PathTracedCallback)(uint32_t index, uint32_t path);

  protected:
    /// @return The number of the path for a new call of a class, or te::NONE to decline it.
    virtual uint32_t ChoosePath(uint32_t index) = 0;

    /// The application starts; the first call comes later.
    virtual void DoStart();

    /// The application stops.
    virtual void DoStop();

    /// @return The node's router.
    QosRouter& GetRouter() const;

    /// @return A random number from 0 to 1. Drawing it changes no arrival or holding time.
    double Draw();

    void DoDispose() override;

  private:
    /// A class and its state.
    struct Class
    {
        CallClass calls;                           ///< As added.
        te::CallGraph::Query query;                ///< Its ends.
        uint32_t fewestHops{0};                    ///< On any path.
        std::vector<te::CallRoute> paths;          ///< By number.
        std::map<te::CallRoute, uint32_t> numbers; ///< By path.
        CallCounts counts;                         ///< Its seconds are as of `counted`.
        Time counted;                              ///< When a call last began or ended.
        uint64_t ended{0};                         ///< Calls that ran their course.
        double meanHold{0};                        ///< Their recent mean, in seconds.
        EventId arrival;                           ///< Calls Arrive().
    };

    /// A call that is requested or in progress.
    struct Call
    {
        uint32_t index{0};                  ///< Its class.
        uint32_t path{0};                   ///< Its path's number.
        double holdingTime{0};              ///< In seconds.
        bool admitted{false};               ///< Whether it is in progress.
        EventId end;                        ///< Calls End().
        std::unique_ptr<te::CallData> data; ///< May be null.
    };

    void StartApplication() final;
    void StopApplication() final;

    /// @return A class. Throws InputError if there is none of this number.
    const Class& Find(uint32_t index) const;

    /// Draw the time of a class's next arrival.
    void ScheduleArrival(uint32_t index);

    /// Handle an arrival.
    void Arrive(uint32_t index);

    /// Handle what the router reports of a call.
    void HandleOutcome(uint64_t label, te::CallOutcome outcome);

    /// Start an admitted call's data.
    void StartData(uint64_t label, Call& call);

    /// End a call whose time is up.
    void End(uint64_t label);

    /// Count an event, and fire the trace.
    void Count(uint32_t index, uint32_t path, Event event);

    bool m_knownHoldingTimes{true}; ///< Attribute.
    bool m_sendData{false};         ///< Attribute.
    uint32_t m_packetSize{0};       ///< Attribute.

    Ptr<QosRouter> m_router;               ///< The node's.
    Ptr<UniformRandomVariable> m_arrivals; ///< For arrivals and holding times.
    Ptr<UniformRandomVariable> m_choices;  ///< For the algorithm.
    Ptr<UniformRandomVariable> m_phases;   ///< For data.
    std::deque<Class> m_classes;           ///< By number.
    std::map<uint64_t, Call> m_calls;      ///< By label.
    bool m_started{false};                 ///< Whether the application ever was.
    Time m_start;                          ///< When.
    uint64_t m_sentPackets{0};             ///< Of data.

    TracedCallback<uint32_t, uint32_t, Event> m_callTrace; ///< Trace source.
    TracedCallback<uint32_t, uint32_t> m_pathTrace;        ///< Trace source.
};

} // namespace ns3

#endif // CALL_INGRESS_H
