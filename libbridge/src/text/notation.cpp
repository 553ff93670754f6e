#include "text/notation.hpp"

#include <array>
#include <optional>

#include "support/strings.hpp"
#include "support/utf8.hpp"
#include "text/characters.hpp"
#include "text/decimal.hpp"
#include "text/unit.hpp"

namespace dispmc {
namespace {

/// A place in the text after a number, from which the notation runs on to the next blank or separator.
using Continuation = std::optional<std::size_t>;

Utf8Character character_at(std::string_view text, std::size_t place) {
    const auto byte = static_cast<unsigned char>(byte_at(text, place));
    return byte < 0x80 ? Utf8Character{byte, place < text.size() ? 1U : 0U, true}
                       : first_character(text.substr(place));
}

constexpr bool is_raised_or_fraction(char32_t code) {
    return code == U'¹' || code == U'²' || code == U'³' || (code >= U'¼' && code <= U'¾') ||
           (code >= U'⁰' && code <= U'⁻') || (code >= U'⅐' && code <= U'⅞');
}

/// 2.3×10⁻⁶, 2.3 x 10^-6, 2^10, 10⁶ and 1½.
Continuation power(std::string_view after) {
    const std::size_t place = skip_spaces(after, 0);
    const Utf8Character sign = character_at(after, place);
    if (sign.code == '^' || after.starts_with("**") || is_raised_or_fraction(sign.code)) {
        return skip_spaces(after, place + (sign.code == '^' ? 1 : 0));
    }
    // 2.3 10^-6, and an exponent that has come apart.
    const Utf8Character after_ten = character_at(after, place + 2);
    if (after.substr(place).starts_with("10") &&
        (after_ten.code == '^' || is_raised_or_fraction(after_ten.code))) {
        return place;
    }
    if (sign.code == 'e' || sign.code == 'E') {
        const std::size_t exponent =
            skip_spaces(after, place + (equal_ignoring_case(after.substr(place, 3), "exp") ? 3 : 1));
        const std::size_t figures = exponent + sign_size(after.substr(exponent));
        return figures > exponent && is_digit(byte_at(after, figures)) ? Continuation(exponent)
                                                                       : std::nullopt;
    }
    const std::size_t ten = skip_spaces(after, place + sign.size);
    const bool is_times = std::u32string_view(U"xX*×·⋅∙✕").find(sign.code) != std::u32string_view::npos;
    return is_times && after.substr(ten).starts_with("10") ? Continuation(ten) : std::nullopt;
}

/// A cut exponent, Fortran's 1.2D+03, a minus after the figures, or a prefix without its unit, as in 4.7k.
Continuation odd_ending(std::string_view figures, std::string_view after) {
    const Utf8Character first = character_at(after, 0);
    const char second = byte_at(after, first.size);
    const bool has_sign = sign_size(after.substr(first.size)) > 0;
    const bool stands_alone = !is_word_byte(second) && second != '/';
    const bool is_exponent =
        has("eE", after[0]) && (has_sign || (stands_alone && byte_at(figures, 1) == '.'));
    const bool is_prefix =
        (has("kMunp", after[0]) || first.code == U'µ' || first.code == U'μ') && stands_alone;
    const bool is_odd = is_exponent || is_prefix || (has("dD", after[0]) && has_sign) ||
                        (after[0] == '-' && (after.size() == 1 || second == ' '));
    return is_odd ? Continuation(0) : std::nullopt;
}

/// One mark between figures joins them, unless it is one that parts values.
Continuation joined_by_mark(bool is_integer, std::string_view after) {
    const Utf8Character mark = character_at(after, 0);
    if (!is_digit(byte_at(after, mark.size)) || is_blank(mark.code) || sign_size(after) > 0) {
        return std::nullopt;
    }
    if (mark.code >= 0x80) {
        return mark.code == U'±' || mark.code >= 0x3000 ? std::nullopt : Continuation(0);
    }
    // A fraction has ended its number, so 0.45/0.51 is two.
    const bool parts = has(",;|=&@#$%!<>()[]{}\"", after[0]) || mark.code < ' ' ||
                       (!is_integer && (has(":/", after[0]) || is_letter(mark.code)));
    return parts || is_letter(mark.code) ? std::nullopt : Continuation(0);
}

/// 4k7, 12h30 and 1A3F, but not 5m2 or 5cmH2O.
Continuation joined_by_letters(std::string_view after) {
    const std::size_t end = skip_while(after, 0, [](char c) { return is_letter_byte(c) && (c & 0x80) == 0; });
    const std::string_view rest = after.substr(end);
    if (end == 0 || end > 3 || !is_digit(byte_at(rest, 0)) || after.starts_with("OHM")) {
        return std::nullopt;
    }
    const bool is_area = after[end - 1] == 'm' && has("23", rest[0]) && !is_word_byte(byte_at(rest, 1));
    return is_area || rest.starts_with("2O") ? std::nullopt : Continuation(0);
}

/// 1 1/2. A date has another denominator, or a third part.
Continuation vulgar_fraction(std::string_view after) {
    const std::size_t slash = skip_while(after, 1, is_digit);
    if (after[0] != ' ' || slash == 1 || byte_at(after, slash) != '/') {
        return std::nullopt;
    }
    return byte_at(after, skip_while(after, slash + 1, is_digit)) == '/' ? std::nullopt : Continuation(1);
}

/// 12 lb 7.5 oz: a count of a large unit, and the rest in its smaller one.
Continuation mixed_units(std::string_view after) {
    static constexpr auto pairs = std::to_array<std::pair<std::string_view, std::string_view>>({
        {"lb", "oz"},
        {"st", "lb"},
        {"ft", "in"},
        {"h", "min"},
        {"min", "s"},
        {"°", "'"},
        {"°", "′"},
        {"'", "\""},
        {"′", "″"},
    });
    const std::size_t unit = skip_spaces(after, 0);
    for (const auto& [large, small] : pairs) {
        if (!equal_ignoring_case(after.substr(unit, large.size()), large)) {
            continue;
        }
        const std::size_t rest = skip_while(after, unit + large.size(), [](char c) { return has(" :s", c); });
        const std::size_t end = skip_while(after, rest, [](char c) { return is_digit(c) || c == '.'; });
        if (end > rest && equal_ignoring_case(after.substr(skip_spaces(after, end), small.size()), small)) {
            return rest;
        }
    }
    return std::nullopt;
}

Continuation after_integer(std::string_view after) {
    // Balances pad the ounces of 12: 7.50 lb:oz.
    if (const std::size_t rest = skip_spaces(after, 1); after[0] == ':' && is_digit(byte_at(after, rest))) {
        const std::size_t end = skip_while(after, rest, [](char c) { return is_digit(c) || has(". ", c); });
        const std::size_t colon = skip_while(after, end, is_letter_byte);
        if (colon > end && byte_at(after, colon) == ':' && is_letter_byte(byte_at(after, colon + 1))) {
            return rest;
        }
    }
    for (const auto find : {joined_by_letters, vulgar_fraction, mixed_units}) {
        if (const Continuation found = find(after)) {
            return found;
        }
    }
    return std::nullopt;
}

}  // namespace

std::size_t rest_of_notation(std::string_view number, std::string_view after) {
    if (after.empty() || has(",;\t", after[0])) {
        return 0;
    }
    const std::string_view figures = number.substr(skip_spaces(number, sign_size(number)));
    const bool is_integer = skip_while(figures, 0, is_digit) == figures.size();
    // Most readings are followed by a blank and their unit. An integer's may be the larger of two.
    const char word = byte_at(after, skip_spaces(after, 0));
    if (after[0] == ' ' && word >= 'A' && word <= 'z' && !has("eExX^", word) &&
        (!is_integer || std::ranges::none_of(after, [](char c) { return is_digit(c) || c == '.'; }))) {
        return 0;
    }
    // An uncertainty may stand before the power, as in 2.3(4)e-6.
    const std::size_t close = after[0] == '(' ? skip_while(after, 1, is_digit) : 0;
    const std::size_t uncertainty = close > 1 && byte_at(after, close) == ')' ? close + 1 : 0;
    Continuation found = power(after.substr(uncertainty));
    found = found ? Continuation(*found + uncertainty) : std::nullopt;
    if (!found && after[0] != ' ') {
        found = odd_ending(figures, after);
        found = found ? found : joined_by_mark(is_integer, after);
    }
    if (!found && is_integer) {
        found = after_integer(after);
    }
    const auto goes_on = [](char c) { return !has(" \t,;|=<>]}", c); };
    return found ? std::max<std::size_t>(skip_while(after, *found, goes_on), 1) : 0;
}

bool is_part_of_other_text(std::string_view number, std::string_view after) {
    if (after.empty() || has(number, '.') || has(number, ',')) {
        return after.starts_with('-') && is_digit(byte_at(after, 1));
    }
    const std::size_t start = skip_spaces(after, 0);
    const std::size_t end = skip_while(after, start, is_word_byte);
    const std::string_view word = after.substr(start, end - start);
    const bool is_hex =
        start == 0 && word.find_first_not_of("0123456789abcdefABCDEF") == std::string_view::npos;
    const std::size_t second_end = skip_while(after, end + 1, [](char c) { return c >= 'A' && c <= 'z'; });
    const bool is_phrase =
        byte_at(after, end) == ' ' && second_end > end + 2 && after[second_end - 1] >= 'a' &&
        !has("=:", byte_at(after, skip_spaces(after, skip_while(after, second_end, is_word_byte))));
    if (word.empty()) {
        return after[0] == '-' && is_digit(byte_at(after, 1));
    }
    return (is_hex || is_phrase) && !is_known_unit(word);
}

}  // namespace dispmc
