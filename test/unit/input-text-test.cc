// SPDX-License-Identifier: GPL-2.0-only

#include "te-input-fixtures.h"

#include "ns3/te-link-speed.h"
#include "ns3/te-name-fold.h"
#include "ns3/te-text.h"
#include "ns3/te-units.h"

namespace ns3::te::test
{
namespace
{

using namespace std::string_literals;
using testing::HasSubstr;

template <typename Char>
std::string
Serialize(const std::basic_string<Char>& units, bool bigEndian)
{
    std::string bytes;
    for (Char unit : units)
    {
        for (size_t i = 0; i < sizeof(Char); ++i)
        {
            bytes += static_cast<char>(unit >> 8 * (bigEndian ? sizeof(Char) - 1 - i : i));
        }
    }
    return bytes;
}

TEST(InputText, DecodesUnicodeWithAndWithoutAMark)
{
    for (bool bigEndian : {false, true})
    {
        for (const auto& bytes : {Serialize(u"aé€😀\r\n"s, bigEndian),
                                  Serialize(u"\ufeffaé€😀\r"s, bigEndian),
                                  Serialize(U"aé€😀\n"s, bigEndian),
                                  Serialize(U"\ufeffaé€😀\n"s, bigEndian),
                                  "\ufeffaé€😀\r\n"s})
        {
            const TextFile file = DecodeText("f", bytes);
            EXPECT_EQ(file.text, "aé€😀\n");
            EXPECT_FALSE(file.latin1);
        }
    }
}

TEST(InputText, FallsBackOnLatin1)
{
    const TextFile file = DecodeText("f", "Z\xfcrich \x80 \xc0\x80");
    EXPECT_EQ(file.text, "Zürich € À€");
    EXPECT_TRUE(file.latin1);
}

TEST(InputText, RefusesWhatIsNotText)
{
    for (const auto& [bytes, message] : std::vector<std::pair<std::string, std::string>>{
             {" \n", "f:1: the file is empty"},
             {"one\ntwo\0"s, "f:2: a zero byte"},
             {"\x1f\x8b\x08", "f:1: an archive"},
             {Serialize(u"ab"s, false) + "c", "UTF-16 text is cut short"},
             {"one\n\xcc\xee\xf1\xea\xe2\xe0", "f:2: the text is neither Unicode nor Latin-1"}})
    {
        EXPECT_THAT(GetRefusal([&text = bytes] { DecodeText("f", text); }), HasSubstr(message));
    }
    EXPECT_THAT(GetRefusal([] { ReadTextFile("."); }), HasSubstr("directory"));
    EXPECT_THAT(GetRefusal([] { ReadTextFile("/dev/zero"); }), HasSubstr("limit of 64 MiB"));
}

TEST(InputText, ReadsUnits)
{
    for (const char* text :
         {"45Mbps", " 45 Mbit/s", "45mbps", "45MBPS", "0.045G", "45000kb/s", "45e6", "+5.625MB/s"})
    {
        EXPECT_DOUBLE_EQ(ParseRate(text, "w"), 45e6) << text;
    }
    for (const char* text : {"50ms", "0.05", "50000 µs", "0.05 s"})
    {
        EXPECT_EQ(ParseTime(text, "w"), 0.05) << text;
    }
    EXPECT_EQ(ParseTime("1.5h", "w"), 5400);
    EXPECT_EQ(ParseShare("30%", "w"), 0.3);
    EXPECT_EQ(ParsePacketSize("257 B", "w"), 257U);
    EXPECT_EQ(ParsePacketSize("Mixed", "w"), 0U);
}

TEST(InputText, RefusesBadQuantities)
{
    for (const char* text : {"",
                             "-1Mbps",
                             "nan",
                             "inf",
                             "1e999",
                             "1e308T",
                             "45",
                             "45MB",
                             "45MB/S",
                             "4,5Mbps",
                             "45ms",
                             "0x10"})
    {
        EXPECT_THAT(GetRefusal([&] { ParseRate(text, "w"); }),
                    testing::StartsWith("w: " + Quote(text)));
    }
    EXPECT_THROW(ParseShare("30", "w"), InputError);
    EXPECT_THROW(ParseCount("1.5", "w", 0, 9), InputError);
    EXPECT_THROW(ParsePacketSize("0", "w"), InputError);
}

TEST(InputText, FindsSpeedsInLegends)
{
    for (const auto& [legend, speed] :
         std::vector<std::pair<const char*, double>>{{"OC-192c", 9953.28e6},
                                                     {"STM16", 2488.32e6},
                                                     {"45 Mbps DS-3", 45e6},
                                                     {"DS-3", 44.736e6},
                                                     {"E1", 2.048e6},
                                                     {"2x10GE", 20e9},
                                                     {"4 x STM-1", 622.08e6},
                                                     {"<2,5 Gbit/s", 2.5e9},
                                                     {"1,000 Mbps", 1e9},
                                                     {"1-10 Gbps", 10e9},
                                                     {"Dark Blue", 0},
                                                     {"Route 66", 0},
                                                     {"30 km", 0},
                                                     {"e2", 0}})
    {
        EXPECT_DOUBLE_EQ(FindLinkSpeed(legend).value_or(0), speed) << legend;
    }
}

TEST(InputText, FoldsSpellingsOfAName)
{
    for (const char* name : {"ZÜRICH", "Zu\u0308rich", "ZU\u0308RICH", "Zürich.", "Ｚüｒｉｃｈ"})
    {
        EXPECT_EQ(FoldName(name), "zürich");
    }
    EXPECT_EQ(FoldName("ŁÓDŹ МОСКВА"), "łódź москва");
    EXPECT_NE(FoldName("Zurich"), FoldName("Zürich"));
}

TEST(InputText, QuotesSafely)
{
    EXPECT_EQ(Quote("a\x1b[2J\n"), "'a?[2J?'");
    EXPECT_EQ(Quote("a" + Repeat("é", 50)), "'a" + Repeat("é", 39) + "...'");
}

} // namespace
} // namespace ns3::te::test
