// SPDX-License-Identifier: GPL-2.0-only

#include "te-toml-parser.h"

#include "te-input-limits.h"
#include "te-text.h"

#include "ns3/te-input-error.h"

#include <algorithm>
#include <array>
#include <charconv>

#define TOML_HEADER_ONLY 1
#define TOML_ENABLE_FORMATTERS 0
#include <toml++/toml.h>

namespace ns3::te
{
namespace
{

/// @return The size of the string or comment that starts the text; 1 for anything else.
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
        return 1;
    }
    const std::string quotes(StartsWith(text, std::string(3, first)) ? 3 : 1, first);
    size_t at = quotes.size();
    while (at < text.size() && !StartsWith(text.substr(at), quotes))
    {
        at += first == '"' && text[at] == '\\' ? 2 : 1;
    }
    return std::min(text.find_first_not_of(first, at), text.size());
}

/// toml++ recurses once for each part of a dotted key, and sets no limit on those or on size.
void
CheckLimits(const TextFile& file)
{
    size_t line = 1;
    size_t dots = 0;
    size_t items = 0;
    for (std::string_view rest = file.text; !rest.empty();)
    {
        const auto token = rest.substr(0, MeasureToken(rest));
        rest.remove_prefix(token.size());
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
    CheckLimits(file);
    try
    {
        return Convert(toml::parse(file.text), "", file, 0);
    }
    catch (const toml::parse_error& error)
    {
        Reject(file.Where(error.source().begin.line), ": not valid TOML: ", error.description());
    }
}

} // namespace ns3::te
