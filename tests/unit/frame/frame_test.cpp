#include <map>
#include <numeric>
#include <random>

#include "dispmc/patterns.hpp"
#include "helpers.hpp"
#include "property.hpp"

namespace dispmc {
namespace {

const Board& five() {
    static const Board board = Board::from_chain("mc14489");
    return board;
}

TEST(Text, NumbersGoRightAndOtherTextLeft) {
    EXPECT_EQ(shown(five(), "42"), "   42");
    EXPECT_EQ(shown(five(), "-0.5"), "  -0.5");
    EXPECT_EQ(shown(five(), "−7"), "   -7");
    EXPECT_EQ(shown(five(), "HE"), "HE   ");
    EXPECT_EQ(shown(five(), "25°C"), "25°C ");
    EXPECT_EQ(shown(five(), "-"), "-    ");
    EXPECT_EQ(shown(five(), ""), "     ");
    EXPECT_EQ(shown(five(), "42", {.align = Align::left}), "42   ");
    EXPECT_EQ(shown(five(), "HE", {.align = Align::right}), "   HE");
    EXPECT_EQ(shown(five(), "HEL", {.align = Align::center}), " HEL ");
}

TEST(Text, LettersFallBackToTheOtherCaseOrAFigure) {
    EXPECT_EQ(shown(five(), "aBDeN"), "AbdEn");
    EXPECT_EQ(shown(five(), "OISG"), "0159 ");
    EXPECT_EQ(shown(five(), "oisg"), "o159 ");
    EXPECT_EQ(shown(five(), "cChHu"), "cChHu");
    EXPECT_EQ(shown(five(), "[_]"), "C_]  ");
}

TEST(Text, DotsFoldIntoTheDigitBefore) {
    EXPECT_EQ(shown(five(), "1,5"), "   1.5");
    EXPECT_EQ(shown(five(), ".5"), "    .5");
    EXPECT_EQ(shown(five(), "8.8.8.8.8."), "8.8.8.8.8.");
    EXPECT_EQ(shown(five(), "1234.5."), "1234.5.");
    EXPECT_EQ(shown(Board::from_chain("mc14489", "1,2,3,4,5"), "1..2"), "1. .2  ");
}

TEST(Text, RefusalsNameTheCauseAndTheWayOut) {
    EXPECT_REFUSED(Frame::text(five(), "123456"), "needs 6 digits and the display has 5");
    EXPECT_REFUSED(Frame::text(five(), "WAX"), "has no 'W'");
    EXPECT_REFUSED(Frame::text(five(), "WAX"), "`lenient`");
    EXPECT_REFUSED(Frame::text(five(), "1.2.3"), "no dot, any one, banks 1 and 2 together, or all five");
    EXPECT_REFUSED(Frame::text(five(), "1..2"), "banks 4, 5");
    EXPECT_REFUSED(Frame::text(five(), "H_"), "cannot mix");
    EXPECT_REFUSED(Frame::text(five(), "\x1B[0m"), "'\\x1B'");
    EXPECT_REFUSED(Frame::text(five(), "1", {.lamps = {"kV"}}), "board file");
}

TEST(Text, LeniencySubstitutesOrCutsAndSaysSo) {
    for (const auto& [text, lit_text, warning] :
         {std::tuple("HELP 12", "HELP ", "cut"), std::tuple("ZAP", "2AP  ", "'2' stands in"),
          std::tuple("1#2", "1 2  ", "has no '#'"), std::tuple("A.b.C", "A.bC  ", "a dot stays dark"),
          std::tuple("H_", "H    ", "a bank stays dark")}) {
        const Frame frame = Frame::text(five(), text, {.lenient = true});
        EXPECT_EQ(lit(five(), frame).text, lit_text);
        EXPECT_THAT(frame.warnings(), ElementsAre(HasSubstr(warning)));
    }
}

TEST(Text, DotsFollowTheirDigitsInEveryOrderOfChipsAndDigits) {
    for (const char* digits :
         {"2.5,2.4,2.3,2.2,2.1,1.5,1.4,1.3,1.2,1.1", "1.5,1.4,1.3,1.2,1.1,2.5,2.4,2.3,2.2,2.1",
          "2.1,2.2,2.3,2.4,2.5,1.1,1.2,1.3,1.4,1.5", "1.1,1.2,1.3,1.4,1.5,2.1,2.2,2.3,2.4,2.5"}) {
        EXPECT_EQ(shown(Board::from_chain("mc14489x2", digits), "01.2345678.9"), "01.2345678.9");
    }
}

TEST(Text, DigitsThatAreNotListedStayDark) {
    const Board three = Board::from_chain("mc14489", "1,2,4");
    const Frame frame = Frame::text(three, "12.3");
    EXPECT_EQ(lit(five(), FrameInternals::make(five(), FrameInternals::registers(frame))).text, " 3 2.1");
    EXPECT_REFUSED(Frame::text(three, "1.2.3."), "dots");
}

TEST(Text, WhatTheModelLightsIsWhatWasAsked) {
    const std::vector<std::pair<std::string, std::string>> font{
        {"0", "abcdef"}, {"1", "bc"},    {"2", "abdeg"},   {"3", "abcdg"},  {"4", "bcfg"},   {"5", "acdfg"},
        {"6", "acdefg"}, {"7", "abc"},   {"8", "abcdefg"}, {"9", "abcdfg"}, {"A", "abcefg"}, {"b", "cdefg"},
        {"C", "adef"},   {"d", "bcdeg"}, {"E", "adefg"},   {"F", "aefg"},   {" ", ""},       {"c", "deg"},
        {"H", "bcefg"},  {"h", "cefg"},  {"J", "bcde"},    {"L", "def"},    {"n", "ceg"},    {"o", "cdeg"},
        {"P", "abefg"},  {"r", "eg"},    {"U", "bcdef"},   {"u", "cde"},    {"y", "bcdfg"},  {"-", "g"},
        {"=", "dg"},     {"°", "abfg"}};
    expect_property([&] {
        // Any digits of any chips in any order, with at most one dot on each chip: always possible.
        const int chips = any_of(1, 6);
        std::vector<int> banks(5 * std::size_t(chips));
        std::iota(banks.begin(), banks.end(), 0);
        std::shuffle(banks.begin(), banks.end(), std::mt19937(any_of(0, 1'000'000)));
        banks.resize(any_of(1, 5 * chips));

        std::string digits;
        std::string text;
        std::vector<std::string> wanted;
        std::map<int, bool> has_dot;
        for (const int bank : banks) {
            const auto& [character, outputs] = font[any_of<std::size_t>(0, font.size() - 1)];
            const bool dot = any_of(0, 3) == 0 && !std::exchange(has_dot[bank / 5], true);
            digits += (digits.empty() ? "" : ",") + std::to_string(bank / 5 + 1) + "." +
                      std::to_string(bank % 5 + 1);
            text += character + (dot ? "." : "");
            wanted.push_back(outputs + (dot ? "h" : ""));
        }
        const Board board = Board::from_chain("mc14489x" + std::to_string(chips), digits);
        const bool dim = any_of(0, 1) == 1;
        const Snapshot snapshot =
            lit(board, Frame::text(board, text, {.dim = dim}), "sim:seed=" + std::to_string(any_of(0, 9999)));
        std::vector<std::string> seen;
        seen.reserve(snapshot.digits.size());
        for (const Snapshot::Digit& digit : snapshot.digits) {
            seen.push_back(letters_of(digit.lit));
        }
        RC_ASSERT(seen == wanted);
        RC_ASSERT(snapshot.dim == dim);
    });
}

TEST(Text, LeniencyAcceptsAnyBytesAndChangesOnlyWhatStrictnessRefuses) {
    const std::vector<Board> boards{five(), Board::from_chain("mc14499x2"), Board::from_chain("mc14544x3"),
                                    example_board("4.5-digits"), example_board("mixed")};
    expect_property([&] {
        const Board& board = boards[any_of<std::size_t>(0, boards.size() - 1)];
        std::string text = *rc::gen::resize(
            9, rc::gen::container<std::string>(rc::gen::elementOf(std::string("0118.,:- H_xS\xFF"))));
        const bool refused = error_of(ErrorKind::input, [&] { Frame::text(board, text); }) != "(no error)";
        const Frame frame = Frame::text(board, text, {.lenient = true});
        RC_ASSERT((refused ? !frame.warnings().empty() : frame == Frame::text(board, text)));
    });
}

std::vector<std::string> texts_of(const Board& board, const std::vector<CaptionedFrame>& frames) {
    std::vector<std::string> texts;
    texts.reserve(frames.size());
    for (const CaptionedFrame& step : frames) {
        texts.push_back(lit(board, step.frame).text);
    }
    return texts;
}

TEST(Patterns, DotsTravelWithTheirDigitsInAScroll) {
    std::vector<std::string> texts;
    for (const Frame& frame : scroll_frames(five(), "12.34567", {})) {
        texts.push_back(lit(five(), frame).text);
    }
    EXPECT_THAT(texts, ElementsAre("12.345", "2.3456", "34567"));
    EXPECT_EQ(scroll_frames(five(), "12", {}).size(), 1);
    EXPECT_EQ(scroll_frames(example_board("4.5-digits"), "-1999.9", {}).size(), 1);
    EXPECT_REFUSED(scroll_frames(Board::from_chain("mc14544x2"), "1234.5", {}), "dots");
}

TEST(Patterns, IdentifyNumbersChainsChipsAndBanks) {
    const auto identify = [](const Board& board) { return texts_of(board, identify_frames(board)); };
    EXPECT_THAT(identify(Board::from_chain("mc14489", "1,2,3,5,4")), ElementsAre("12354"));
    EXPECT_THAT(identify(Board::from_chain("mc14489x2")), ElementsAre("2222211111", "5432154321"));
    EXPECT_THAT(identify(Board::from_chain("mc14489x12", "12.3,1.5")), ElementsAre("10", "21", "35"));
    EXPECT_THAT(identify(Board::from_chain("mc14544x3")), ElementsAre("321"));
    EXPECT_THAT(identify(Board::from_chain("mc14544")), ElementsAre("1"));
    EXPECT_THAT(identify(example_board("mc14499-enables")), ElementsAre("11112222", "12341234"));
}

TEST(Patterns, TheLampTestLightsEverything) {
    const auto test = [](const Board& board) { return texts_of(board, lamp_test_frames(board)); };
    EXPECT_THAT(test(five()), ElementsAre("8.8.8.8.8."));
    EXPECT_THAT(test(example_board("5.5-digits")), ElementsAre("-188888"));
    EXPECT_THAT(test(Board::from_chain("mc14499x2")), ElementsAre("8.8.8.88888", "88.8.8.8888"));
    const Board lamps = example_board("25-lamps");
    EXPECT_THAT(lit(lamps, lamp_test_frames(lamps)[0].frame).lamps,
                testing::Each(testing::Field(&Snapshot::Lamp::lit, true)));
}

}  // namespace
}  // namespace dispmc
