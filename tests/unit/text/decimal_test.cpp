#include "text/decimal.hpp"

#include <gtest/gtest.h>

#include <vector>

#include "dispmc/error.hpp"

namespace dispmc {
namespace {

/// All that can be asked of the number, or "refused".
std::string traits_of(const std::string& text, DecimalMark mark) {
    try {
        const Decimal number = Decimal::parse(text, mark);
        std::string traits = number.is_zero() ? "zero" : std::to_string(number.whole_figures());
        for (std::size_t places = 0; places <= number.places(); ++places) {
            traits += ' ' + number.fixed(places);
        }
        return traits;
    } catch (const Error&) {
        return "refused";
    }
}

// A number with an exponent does not take the short way through the parser.
TEST(Decimal, EveryShortTextReadsTheSameWithAnExponentOfZero) {
    std::vector<std::string> texts{"", "-"};
    for (std::size_t next = 0; texts[next].size() < 6; ++next) {
        for (const char c : {'0', '5', '9', '.'}) {
            texts.push_back(texts[next] + c);
        }
    }
    for (const std::string& text : texts) {
        for (const DecimalMark mark : {DecimalMark::automatic, DecimalMark::point, DecimalMark::comma}) {
            ASSERT_EQ(traits_of(text, mark), traits_of(text + "E0", mark)) << text;
        }
    }
}

TEST(Decimal, RoundsAwayFromZeroAndGivesZeroNoSign) {
    EXPECT_EQ(traits_of("-0.049", DecimalMark::point), "1 0 0.0 -0.05 -0.049");
    EXPECT_EQ(traits_of("-0.5", DecimalMark::point), "1 -1 -0.5");
    EXPECT_EQ(traits_of("099.95", DecimalMark::point), "2 100 100.0 99.95");
    EXPECT_EQ(traits_of("-00.00", DecimalMark::point), "zero 0 0.0 0.00");
}

}  // namespace
}  // namespace dispmc
