// SPDX-License-Identifier: GPL-2.0-only

#ifndef MULTIPATH_MULTICAST_RECEIVER_H
#define MULTIPATH_MULTICAST_RECEIVER_H

#include "te-fountain.h"

#include "ns3/application.h"
#include "ns3/traced-callback.h"

namespace ns3
{

class Socket;

namespace te
{
class FluidMulticast;
class SessionInstaller;
} // namespace te

/**
 * @ingroup multipath-te
 * One receiver of a multicast session: gathers symbols from all trees, and decodes blocks.
 * MultipathMulticastHelper makes it.
 */
class MultipathMulticastReceiver : public Application
{
  public:
    /// What has arrived so far. In fluid, these are expected values.
    struct Totals
    {
        double symbols{0};      ///< Distinct symbols.
        double decoded{0};      ///< The symbols of data in the blocks decoded: K for each.
        uint64_t duplicates{0}; ///< Symbols that had arrived before.
        uint64_t malformed{0};  ///< Datagrams that were no symbols of the session.
    };

    /// @return The object TypeId.
    static TypeId GetTypeId();

    MultipathMulticastReceiver();
    ~MultipathMulticastReceiver() override;

    /// @return What has arrived so far.
    Totals GetTotals() const;

    /// @return Whether the source sends a file, and all of it is decoded.
    bool IsComplete() const;

    /// @return The file; empty unless IsComplete().
    std::vector<uint8_t> GetData() const;

    /// Signature of the Block trace: its number, and the distinct symbols that it took.
    typedef void (*BlockTracedCallback)(uint32_t block, uint32_t symbols);

    /// Signature of the Complete trace.
    typedef void (*CompleteTracedCallback)();

  protected:
    void DoDispose() override;

  private:
    friend class te::SessionInstaller;

    void StartApplication() override;
    void StopApplication() override;

    /// Take the datagrams that wait in the socket.
    void Receive(Ptr<Socket> socket);

    uint16_t m_port{0};                          ///< The session's.
    size_t m_position{0};                        ///< In the session.
    std::shared_ptr<te::FluidMulticast> m_fluid; ///< Carries the traffic, if not null.
    Ptr<Socket> m_socket;                        ///< From the start on.
    bool m_running{false};                       ///< Between start and stop.
    te::FountainDecoder m_decoder;               ///< Holds the blocks.
    Totals m_totals;                             ///< Of packets.

    TracedCallback<Ptr<const Packet>> m_rxTrace;     ///< Trace source.
    TracedCallback<uint32_t, uint32_t> m_blockTrace; ///< Trace source.
    TracedCallback<> m_completeTrace;                ///< Trace source.
};

} // namespace ns3

#endif // MULTIPATH_MULTICAST_RECEIVER_H
