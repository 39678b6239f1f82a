// SPDX-License-Identifier: GPL-2.0-only

#include "te-raptorq.h"

#include "ns3/te-input-error.h"

#ifdef MULTIPATH_TE_HAVE_LCRQ
// The library's header is C, and these are the headers that it includes.
#include <arpa/inet.h>
#include <cassert>
#include <cstdio>

extern "C"
{
#include <lcrq.h>
}
#endif

namespace ns3::te
{

void
RaptorQ::Require()
{
    if (!IsAvailable())
    {
        Reject("RaptorQ coding needs liblcrq, and this build has none: install it (Debian: "
               "liblcrq-dev) and configure again, or use the coding 'count'");
    }
}

#ifdef MULTIPATH_TE_HAVE_LCRQ

namespace
{

/// The library aborts on bad sizes, so they are checked here.
std::shared_ptr<rq_t>
MakeContext(size_t blockSize, size_t symbolSize)
{
    if (blockSize == 0 || blockSize > RaptorQ::MAX_BLOCK_SIZE || symbolSize == 0 ||
        symbolSize > RaptorQ::MAX_SYMBOL_SIZE || symbolSize % RaptorQ::ALIGNMENT != 0)
    {
        Reject("a RaptorQ block has 1 to ",
               RaptorQ::MAX_BLOCK_SIZE,
               " whole symbols, whose size is a multiple of 4 up to ",
               RaptorQ::MAX_SYMBOL_SIZE,
               " bytes");
    }
    rq_t* context = rq_init(blockSize * symbolSize, symbolSize);
    if (context == nullptr)
    {
        throw std::bad_alloc();
    }
    return {context, &rq_free};
}

/// @return The quotient, or 0 unless the division is exact.
size_t
Divide(size_t whole, size_t parts)
{
    return parts != 0 && whole % parts == 0 ? whole / parts : 0;
}

} // namespace

bool
RaptorQ::IsAvailable()
{
    return true;
}

RaptorQ::RaptorQ(std::vector<uint8_t> block, uint32_t symbolSize)
    : m_context(MakeContext(Divide(block.size(), symbolSize), symbolSize)),
      m_symbolSize(symbolSize)
{
    if (rq_encode(m_context.get(), block.data(), block.size()) != 0)
    {
        throw std::runtime_error("liblcrq could not encode a block");
    }
}

std::vector<uint8_t>
RaptorQ::GetSymbol(uint32_t id) const
{
    std::vector<uint8_t> symbol(m_symbolSize);
    rq_pid_t payloadId = rq_pidsetesi(0U, id & MAX_SYMBOL_ID);
    rq_symbol(m_context.get(), &payloadId, symbol.data(), 0);
    return symbol;
}

std::optional<std::vector<uint8_t>>
RaptorQ::Decode(uint32_t blockSize, std::vector<uint32_t> ids, std::vector<uint8_t> symbols)
{
    if (ids.size() < blockSize)
    {
        return std::nullopt;
    }
    const size_t symbolSize = Divide(symbols.size(), ids.size());
    const auto context = MakeContext(blockSize, symbolSize);
    std::vector<uint8_t> block(rq_KP(context.get()) * symbolSize);
    if (rq_decode(context.get(), block.data(), symbols.data(), ids.data(), ids.size()) != 0)
    {
        return std::nullopt;
    }
    block.resize(blockSize * symbolSize);
    return block;
}

#else

bool
RaptorQ::IsAvailable()
{
    return false;
}

RaptorQ::RaptorQ(std::vector<uint8_t>, uint32_t symbolSize)
    : m_symbolSize(symbolSize)
{
    Require();
}

std::vector<uint8_t>
RaptorQ::GetSymbol(uint32_t) const
{
    Require();
    return std::vector<uint8_t>(m_symbolSize);
}

std::optional<std::vector<uint8_t>>
RaptorQ::Decode(uint32_t, std::vector<uint32_t>, std::vector<uint8_t>)
{
    Require();
    return std::nullopt;
}

#endif

} // namespace ns3::te
