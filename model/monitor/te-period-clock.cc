// SPDX-License-Identifier: GPL-2.0-only

#include "te-period-clock.h"

#include "ns3/simulator.h"

namespace ns3::te
{

PeriodClock::~PeriodClock()
{
    Stop();
}

void
PeriodClock::Start(Time length, Callback<void, uint32_t> tick)
{
    Stop();
    m_length = length;
    m_tick = tick;
    Wind();
}

void
PeriodClock::Stop()
{
    m_event.Cancel();
}

uint32_t
PeriodClock::GetEnded() const
{
    return Simulator::Now().GetTimeStep() / m_length.GetTimeStep();
}

Time
PeriodClock::GetFraction(double fraction) const
{
    return TimeStep(static_cast<uint64_t>(static_cast<double>(m_length.GetTimeStep()) * fraction));
}

void
PeriodClock::Wind()
{
    const Time end = TimeStep((GetEnded() + 1) * m_length.GetTimeStep());
    m_event = Simulator::Schedule(end - Simulator::Now(), &PeriodClock::Tick, this);
}

void
PeriodClock::Tick()
{
    Wind();
    m_tick(GetEnded());
}

} // namespace ns3::te
