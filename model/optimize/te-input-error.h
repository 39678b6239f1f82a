// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_INPUT_ERROR_H
#define TE_INPUT_ERROR_H

#include <sstream>
#include <stdexcept>

namespace ns3::te
{

/**
 * @ingroup multipath-te
 * Bad input from a script, a file or an option. The message is complete, and names the cause.
 */
class InputError : public std::runtime_error
{
  public:
    using std::runtime_error::runtime_error;
};

/// Throw an InputError whose message is the arguments, streamed in order.
template <typename... Parts>
[[noreturn]] void
Reject(const Parts&... parts)
{
    std::ostringstream message;
    (message << ... << parts);
    throw InputError(message.str());
}

} // namespace ns3::te

#endif // TE_INPUT_ERROR_H
