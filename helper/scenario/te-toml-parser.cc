// SPDX-License-Identifier: GPL-2.0-only

#include "te-toml-parser.h"

#include "te-input-limits.h"
#include "te-text.h"

#include "ns3/te-input-error.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdio>

// toml++ 3.3 asserts on some malformed text before it reports it, and with NDEBUG assumes instead.
#undef NDEBUG
#define TOML_ASSERT(condition) static_cast<void>(0)
#define TOML_HEADER_ONLY 1
#define TOML_ENABLE_FORMATTERS 0
#include <toml++/toml.h>

namespace ns3::te
{
namespace
{

/// @return The size of the string or comment that starts the text; else of its first character.
size_t
MeasureToken(std::string_view text)
{
    const char first = text[0];
    if (first == '#')
    {
        return std::min(text.find('\n'), text.size());
    }
    if (first != '"' && first != '\'')
    {
        return std::max<size_t>(PeekUtf8(text).second, 1);
    }
    const std::string quotes(StartsWith(text, std::string(3, first)) ? 3 : 1, first);
    size_t at = quotes.size();
    while (at < text.size() && !StartsWith(text.substr(at), quotes))
    {
        at += first == '"' && text[at] == '\\' ? 2 : 1;
    }
    return std::min(text.find_first_not_of(first, at), text.size());
}

/// @return A multi-line string with all that is not ASCII as escape sequences.
std::string
EscapeUnicode(std::string_view token, const std::string& where)
{
    std::string escaped;
    for (bool afterBackslash = false; !token.empty();)
    {
        const auto [code, size] = PeekUtf8(token);
        token.remove_prefix(std::max<size_t>(size, 1));
        if (size != 1 && afterBackslash)
        {
            Reject(where, ": not valid TOML: unknown escape sequence");
        }
        std::array<char, 11> sequence{static_cast<char>(code)};
        if (size != 1)
        {
            std::snprintf(sequence.data(), sequence.size(), "\\U%08x", static_cast<unsigned>(code));
        }
        escaped += sequence.data();
        afterBackslash = code == '\\' && !afterBackslash;
    }
    return escaped;
}

/// toml++ 3.3 has undefined behaviour wherever it asks whether a letter such as 'é' is a space.
std::string
HideUnicode(std::string_view token, const TextFile& file, size_t line)
{
    if (token == "\u00a0")
    {
        return " ";
    }
    if (static_cast<unsigned char>(token[0]) >= 0x80)
    {
        Reject(file.Where(line),
               ": not valid TOML: ",
               Quote(token),
               " may stand only inside straight quotes");
    }
    return StartsWith(token, R"(""")") ? EscapeUnicode(token, file.Where(line))
                                       : std::string(token);
}

/// @return The text, made safe for toml++, which limits neither size nor the parts of a dotted key.
std::string
Screen(const TextFile& file)
{
    std::string text;
    size_t line = 1;
    size_t dots = 0;
    size_t items = 0;
    for (std::string_view rest = file.text; !rest.empty();)
    {
        const auto token = rest.substr(0, MeasureToken(rest));
        rest.remove_prefix(token.size());
        text += HideUnicode(token, file, line);
        line += std::count(token.begin(), token.end(), '\n');
        dots = token == "\n" || token == "," || token == "=" ? 0 : dots;
        if (token == "." && ++dots > limits::NESTING)
        {
            Reject(file.Where(line), ": nested over the limit of ", limits::NESTING, " levels");
        }
        if (token.find_first_of(",=.[") == 0 && ++items > limits::ITEMS)
        {
            Reject(file.Where(line), ": over the limit of ", limits::ITEMS, " values");
        }
    }
    return text;
}

std::string
Spell(const toml::node& node, const std::string& where)
{
    if (const auto* text = node.as_string())
    {
        return text->get();
    }
    if (const auto* integer = node.as_integer())
    {
        return std::to_string(integer->get());
    }
    if (const auto* flag = node.as_boolean())
    {
        return flag->get() ? "true" : "false";
    }
    if (const auto* real = node.as_floating_point())
    {
        std::array<char, 32> text{};
        return {text.data(),
                std::to_chars(text.data(), text.data() + text.size(), real->get()).ptr};
    }
    Reject(where, ": dates and times of day have no use here; write a time as \"90s\"");
}

TomlValue
Convert(const toml::node& node, std::string_view key, const TextFile& file, size_t depth)
{
    TomlValue value;
    value.key = key;
    value.line = std::max<size_t>(node.source().begin.line, 1);
    if (depth > limits::NESTING)
    {
        Reject(file.Where(value.line), ": nested over the limit of ", limits::NESTING, " levels");
    }
    if (key.size() > limits::NAME_BYTES)
    {
        CheckName(key, file.Where(value.line));
    }
    if (const auto* table = node.as_table())
    {
        value.kind = TomlValue::TABLE;
        for (const auto& [name, item] : *table)
        {
            value.items.push_back(Convert(item, name.str(), file, depth + 1));
        }
        std::stable_sort(value.items.begin(), value.items.end(), [](const auto& a, const auto& b) {
            return a.line < b.line;
        });
    }
    else if (const auto* list = node.as_array())
    {
        value.kind = TomlValue::LIST;
        for (const auto& item : *list)
        {
            value.items.push_back(Convert(item, key, file, depth + 1));
        }
    }
    else
    {
        value.text = Spell(node, file.Where(value.line));
    }
    return value;
}

} // namespace

TomlValue
ParseToml(const TextFile& file)
{
    const std::string text = Screen(file);
    try
    {
        return Convert(toml::parse(text), "", file, 0);
    }
    catch (const toml::parse_error& error)
    {
        std::string cause(error.description());
        std::replace_if(
            cause.begin(),
            cause.end(),
            [](unsigned char c) { return c < ' '; },
            ' ');
        Reject(file.Where(error.source().begin.line), ": not valid TOML: ", cause);
    }
}

} // namespace ns3::te
