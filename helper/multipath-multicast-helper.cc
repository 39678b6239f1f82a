// SPDX-License-Identifier: GPL-2.0-only

#include "multipath-multicast-helper.h"

#include "te-session-installer.h"

#include "ns3/node-list.h"
#include "ns3/simulator.h"
#include "ns3/te-input-error.h"

#include <utility>

namespace ns3
{
namespace
{

/// @return The ids of a session's receivers or relays.
std::vector<uint32_t>
GetIds(const NodeContainer& nodes, Ptr<Node> source, const std::string& role, size_t most)
{
    if (nodes.GetN() > most)
    {
        te::Reject("a session has at most ", most, " ", role, "s");
    }
    std::vector<uint32_t> ids;
    std::set<uint32_t> seen{source->GetId()};
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        if (!*node)
        {
            te::Reject("a ", role, " of a session is null");
        }
        ids.push_back((*node)->GetId());
        if (!seen.insert(ids.back()).second)
        {
            te::Reject(role,
                       " ",
                       ids.back(),
                       *node == source ? " is the source of its session" : " is listed twice");
        }
    }
    return ids;
}

/// Under MPI, every rank builds all nodes, but runs applications only on its own.
void
Place(Ptr<Application> application, uint32_t id, ApplicationContainer& placed)
{
    Ptr<Node> node = NodeList::GetNode(id);
    if (application && node->GetSystemId() == Simulator::GetSystemId())
    {
        node->AddApplication(application);
        placed.Add(application);
    }
}

} // namespace

MultipathMulticastHelper::MultipathMulticastHelper(MultipathHelper& multipath)
    : m_multipath(&multipath)
{
    m_source.SetTypeId(MultipathMulticastSource::GetTypeId());
    m_controller.SetTypeId(SpsaMulticastRouting::GetTypeId());
}

void
MultipathMulticastHelper::SetNetworkModel(const std::string& name)
{
    m_model = te::ParseNetworkModel(name);
}

void
MultipathMulticastHelper::SetSourceAttribute(const std::string& name, const AttributeValue& value)
{
    m_source.Set(name, value);
}

void
MultipathMulticastHelper::SetControllerAttribute(const std::string& name,
                                                 const AttributeValue& value)
{
    m_controller.Set(name, value);
}

void
MultipathMulticastHelper::SetAdaptive(bool adaptive)
{
    m_adaptive = adaptive;
}

void
MultipathMulticastHelper::SetFluid(bool fluid)
{
    m_fluid = fluid;
}

size_t
MultipathMulticastHelper::AddSession(Ptr<Node> source,
                                     const NodeContainer& receivers,
                                     const NodeContainer& relays,
                                     DataRate rate)
{
    if (!source || receivers.GetN() == 0)
    {
        te::Reject("a session needs a source and at least one receiver");
    }
    Session session;
    session.fluid = m_fluid;
    te::MulticastSession& members = session.members;
    members.model = m_model;
    members.receivers = GetIds(receivers, source, "receiver", te::SymbolHeader::MAX_RECEIVERS);
    members.roots = GetIds(relays, source, "relay", te::SessionInstaller::MAX_TREES - 1);
    members.roots.insert(members.roots.begin(), source->GetId());

    m_multipath->AddTargets(receivers);
    m_multipath->AddRelays(relays);
    if (relays.GetN() > 0)
    {
        m_multipath->AddSubscriber(source);
        session.controller = m_adaptive ? m_controller.Create<SpsaMulticastRouting>() : nullptr;
    }
    if (m_fluid)
    {
        m_multipath->GetNetwork()->GetFluid();
    }
    session.source = m_source.Create<MultipathMulticastSource>();
    session.source->SetAttribute("DataRate", DataRateValue(rate));
    while (session.receivers.size() < members.receivers.size())
    {
        session.receivers.push_back(CreateObject<MultipathMulticastReceiver>());
    }
    m_sessions.push_back(std::move(session));
    return m_sessions.size() - 1;
}

ApplicationContainer
MultipathMulticastHelper::Install()
{
    Ptr<OverlayNetwork> network = m_multipath->GetNetwork();
    network->GetMap(); // Refuses a network that is not installed yet.
    if (std::exchange(m_installed, true))
    {
        te::Reject("the multicast sessions are installed already");
    }
    ApplicationContainer apps;
    for (const Session& session : m_sessions)
    {
        const te::MulticastSession& members = session.members;
        te::SessionInstaller::Install(network,
                                      members,
                                      session.source,
                                      session.receivers,
                                      session.fluid);
        if (session.controller)
        {
            session.controller->Attach(session.source, m_multipath->GetPeriod());
        }
        Place(session.source, members.roots.front(), apps);
        Place(session.controller, members.roots.front(), apps);
        for (size_t i = 0; i < session.receivers.size(); ++i)
        {
            Place(session.receivers[i], members.receivers[i], apps);
        }
    }
    return apps;
}

const MultipathMulticastHelper::Session&
MultipathMulticastHelper::Find(size_t session) const
{
    if (!m_installed || session >= m_sessions.size())
    {
        te::Reject("no multicast session ", session, " is installed");
    }
    return m_sessions[session];
}

Ptr<MultipathMulticastSource>
MultipathMulticastHelper::GetSource(size_t session) const
{
    return Find(session).source;
}

Ptr<SpsaMulticastRouting>
MultipathMulticastHelper::GetController(size_t session) const
{
    return Find(session).controller;
}

Ptr<MultipathMulticastReceiver>
MultipathMulticastHelper::GetReceiver(size_t session, size_t receiver) const
{
    const auto& receivers = Find(session).receivers;
    if (receiver >= receivers.size())
    {
        te::Reject("multicast session ", session, " has no receiver ", receiver);
    }
    return receivers[receiver];
}

int64_t
MultipathMulticastHelper::AssignStreams(int64_t stream)
{
    // A source keeps its stream whether or not the sessions before it have controllers.
    int64_t next = stream;
    for (const Session& session : m_sessions)
    {
        session.source->AssignStreams(next);
        if (session.controller)
        {
            session.controller->AssignStreams(next + 1);
        }
        next += 2;
    }
    return next - stream;
}

} // namespace ns3
