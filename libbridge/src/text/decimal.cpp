#include "text/decimal.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "support/fail.hpp"
#include "support/strings.hpp"
#include "support/utf8.hpp"
#include "text/characters.hpp"

namespace dispmc {
namespace {

constexpr std::string_view numerals = "0123456789ABCDEF";
constexpr auto npos = std::string_view::npos;

bool all_figures(std::string_view text) {
    return std::ranges::all_of(text, is_digit);
}

/// True if the sign was a minus.
bool take_sign(std::string_view& text) {
    const std::size_t size = sign_size(text);
    const bool minus = size > 0 && text[0] != '+';
    text.remove_prefix(size);
    return minus;
}

/// Without leading zeros.
std::string change_base(std::string_view figures, std::size_t from, std::size_t to) {
    std::vector<std::size_t> least_first;
    for (const char figure : figures) {
        std::size_t carry = numerals.find(figure);
        for (std::size_t& place : least_first) {
            carry += place * from;
            place = carry % to;
            carry /= to;
        }
        for (; carry > 0; carry /= to) {
            least_first.push_back(carry % to);
        }
    }
    std::string result;
    std::for_each(least_first.rbegin(), least_first.rend(), [&](std::size_t n) { result += numerals[n]; });
    return result;
}

/// Empty unless `text` is an integer with a radix prefix.
std::optional<std::string> radix_integer(std::string_view text) {
    constexpr std::array<std::pair<std::string_view, std::size_t>, 4> prefixes{
        {{"0x", 16}, {"#H", 16}, {"#Q", 8}, {"#B", 2}}};
    constexpr std::size_t longest = 4096;  // changing base takes quadratic time
    for (const auto& [prefix, base] : prefixes) {
        if (text.starts_with(prefix[0]) && equal_ignoring_case(text.substr(0, 2), prefix)) {
            const std::string figures = to_upper(text.substr(2));
            const bool valid = !figures.empty() && figures.size() <= longest &&
                               figures.find_first_not_of(numerals.substr(0, base)) == npos;
            return valid ? std::optional(change_base(figures, base, 10)) : std::nullopt;
        }
    }
    return std::nullopt;
}

std::optional<std::int64_t> parse_exponent(std::string_view text) {
    constexpr std::int64_t beyond_any_display = 1'000'000'000'000;
    const bool negative = take_sign(text);
    if (text.empty() || !all_figures(text)) {
        return std::nullopt;
    }
    std::int64_t value = 0;
    for (const char figure : text) {
        value = std::min(value * 10 + (figure - '0'), beyond_any_display);
    }
    return negative ? -value : value;
}

char choose_mark(std::string_view text, std::string_view mantissa, bool has_exponent, DecimalMark mark) {
    if (mark != DecimalMark::automatic) {
        return mark == DecimalMark::comma ? ',' : '.';
    }
    const std::size_t dot = mantissa.find('.');
    const std::size_t comma = mantissa.find(',');
    if (comma == npos || (dot != npos && dot > comma) || comma != mantissa.rfind(',')) {
        return '.';
    }
    if (is_grouped(mantissa, ',') && !has_exponent) {
        refuse(
            "{} is ambiguous: the comma could mark thousands or decimals; say which mark is the decimal "
            "one with {} or {}",
            quote(text), option_term("decimal_mark", "point"), option_term("decimal_mark", "comma"));
    }
    return ',';
}

[[noreturn]] void refuse_number(std::string_view text) {
    refuse("{} is not a number; give one like 12.5, -3, 1.2E-3 or 0x1F, without a unit", quote(text));
}

void increment(std::string& figures) {
    const std::size_t last = figures.find_last_not_of('9');
    std::fill(figures.begin() + static_cast<std::ptrdiff_t>(last + 1), figures.end(), '0');
    if (last == npos) {
        figures.insert(0, 1, '1');
    } else {
        ++figures[last];
    }
}

}  // namespace

std::size_t sign_size(std::string_view text) {
    if (text.starts_with('+') || text.starts_with('-')) {
        return 1;
    }
    // The minus proper, and the hyphens and dashes that word processors put in its place.
    const char32_t code = text.starts_with('\xE2') ? first_character(text).code : 0;
    return code == U'−' || (code >= U'\u2010' && code <= U'—') ? 3 : 0;
}

bool is_grouped(std::string_view whole, char mark) {
    const std::size_t first = whole.find(mark);
    if (first == 0 || first > 3 || whole.front() == '0' || (whole.size() - first) % 4 != 0) {
        return false;
    }
    for (std::size_t place = 0; place < whole.size(); ++place) {
        const bool wants_mark = place >= first && (place - first) % 4 == 0;
        if (wants_mark ? whole[place] != mark : !is_digit(whole[place])) {
            return false;
        }
    }
    return true;
}

Decimal Decimal::parse(std::string_view text, DecimalMark mark) {
    Decimal number;
    std::string_view rest = trim(text);
    number.negative_ = take_sign(rest);
    // Meters pad between the sign and the figures. `trim` is slow to take off even plain spaces.
    rest = trim(rest.substr(std::min(rest.find_first_not_of(' '), rest.size())));
    // Most numbers are figures around one point.
    const std::size_t point = skip_while(rest, 0, is_digit);
    const bool has_point = byte_at(rest, point) == '.' && mark != DecimalMark::comma;
    if (point > 0 && (has_point ? skip_while(rest, point + 1, is_digit) : point) == rest.size()) {
        const std::size_t first = skip_while(rest, 0, [](char c) { return c == '0' || c == '.'; });
        number.figures_.resize(rest.size() - first - (has_point && point > first ? 1 : 0));
        std::ranges::remove_copy(rest.substr(first), number.figures_.begin(), '.');
        number.exponent_ = has_point ? static_cast<std::int64_t>(point + 1) - std::ssize(rest) : 0;
        return number;
    }
    if (std::optional<std::string> integer = radix_integer(rest)) {
        number.figures_ = std::move(*integer);
        return number;
    }

    const std::size_t e = std::min(rest.find('E'), rest.find('e'));
    const std::optional<std::int64_t> exponent = e == npos ? 0 : parse_exponent(rest.substr(e + 1));
    const std::string_view mantissa = e == npos ? rest : trim(rest.substr(0, e));
    const char decimal_mark = choose_mark(text, mantissa, e != npos, mark);
    const char group_mark = decimal_mark == '.' ? ',' : '.';
    const std::size_t mark_place = mantissa.find(decimal_mark);
    const std::string_view fraction = mark_place == npos ? "" : mantissa.substr(mark_place + 1);

    number.figures_ = mantissa.substr(0, mark_place);
    if (is_grouped(number.figures_, group_mark)) {
        std::erase(number.figures_, group_mark);
    }
    number.figures_ += fraction;
    if (!exponent || number.figures_.empty() || !all_figures(number.figures_)) {
        refuse_number(text);
    }
    number.figures_.erase(0, number.figures_.find_first_not_of('0'));
    number.exponent_ = *exponent - std::ssize(fraction);
    return number;
}

std::size_t Decimal::whole_figures() const {
    const std::int64_t count = figures_.empty() ? 1 : std::ssize(figures_) + exponent_;
    return static_cast<std::size_t>(std::max<std::int64_t>(count, 1));
}

std::size_t Decimal::places() const {
    return static_cast<std::size_t>(std::max<std::int64_t>(-exponent_, 0));
}

bool Decimal::is_integer() const {
    return figures_.find_first_not_of('0', figures_.size() - std::min(places(), figures_.size())) == npos;
}

bool Decimal::means_no_reading() const {
    if (whole_figures() != 38) {
        return false;
    }
    Decimal leading = *this;
    leading.negative_ = false;
    leading.shift(-32);
    return leading.fixed(0) == "990000" || leading.fixed(0) == "991000";
}

void Decimal::multiply(const Decimal& factor) {
    const std::string_view by =
        std::string_view(factor.figures_).substr(0, factor.figures_.find_last_not_of('0') + 1);
    negative_ = negative_ != factor.negative_;
    exponent_ += factor.exponent_ + std::ssize(factor.figures_) - std::ssize(by);
    std::string product(figures_.size() + by.size(), '0');
    for (std::size_t row = by.size(); row-- > 0;) {
        int carry = 0;
        for (std::size_t place = figures_.size(); place-- > 0; carry /= 10) {
            char& figure = product[row + place + 1];
            carry += figure - '0' + (figures_[place] - '0') * (by[row] - '0');
            figure = static_cast<char>('0' + carry % 10);
        }
        product[row] = static_cast<char>('0' + carry);
    }
    figures_ = product.erase(0, product.find_first_not_of('0'));
}

std::string Decimal::fixed(std::size_t places) const {
    const std::int64_t kept = std::ssize(figures_) + exponent_ + static_cast<std::int64_t>(places);
    const std::size_t size = kept > 0 && !figures_.empty() ? static_cast<std::size_t>(kept) : 0;
    std::string text(std::max(size, places + 1), '0');
    figures_.copy(&text[text.size() - size], size);
    const bool rounds_up = kept >= 0 && size < figures_.size() && figures_[size] >= '5';
    if (rounds_up) {
        increment(text);
    }
    if (places > 0) {
        text.insert(text.size() - places, 1, '.');
    }
    if (negative_ && (size > 0 || rounds_up)) {
        text.insert(0, 1, '-');
    }
    return text;
}

std::string Decimal::hex() const {
    if (figures_.empty()) {
        return "0";
    }
    return (negative_ ? "-" : "") + change_base(fixed(0).substr(negative_ ? 1 : 0), 10, 16);
}

}  // namespace dispmc
