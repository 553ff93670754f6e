#include "text/fields.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "support/strings.hpp"
#include "support/utf8.hpp"
#include "text/characters.hpp"
#include "text/decimal.hpp"
#include "text/notation.hpp"
#include "text/unit.hpp"

namespace dispmc {
namespace {

constexpr bool starts_unit(char32_t code) {
    return is_letter(code) || code == '%' || code == U'°' || code == U'º' || code == U'℃' || code == U'℉' ||
           code == U'\u2126';
}

constexpr bool is_in_unit(char32_t code) {
    return is_figure(code) || starts_unit(code) || code == '/' || code == U'²' || code == U'³';
}

/// Apart from `FieldScanner::skip`, so that its loop over ASCII is small enough to be inlined.
[[gnu::noinline]] std::size_t skip_beyond_ascii(std::string_view line, std::size_t place,
                                                bool (*test)(char32_t)) {
    while (place < line.size()) {
        const Utf8Character next = first_character(line.substr(place));
        if (!test(next.code)) {
            break;
        }
        place += next.size;
    }
    return place;
}

}  // namespace

bool names_no_reading(std::string_view word) {
    // The last row is how older Keithley and Yokogawa meters head a reading that overflowed.
    static constexpr auto names = std::to_array<std::string_view>({
        "OL",    "O.L",       "OVL",  "OVLD",     "OFL",  "OFLO", "OVER", "OVERLOAD", "OVERFLOW", "OVERRANGE",
        "UNDER", "UNDERLOAD", "INF",  "INFINITY", "NAN",  "N/A",  "NULL", "ERR",      "ERROR",    "FAULT",  //
        "ODCV",  "OACV",      "ODCA", "OACA",     "OOHM",
    });
    // Every word of every line is asked about, and few have both the initial and the length of a name.
    static constexpr auto lengths_by_initial = [] {
        std::array<std::uint16_t, 32> lengths{};
        for (const std::string_view name : names) {
            lengths[static_cast<unsigned char>(name[0]) % 32] |=
                static_cast<std::uint16_t>(1U << name.size());
        }
        return lengths;
    }();
    if (word.empty() || word.size() > 15 ||
        (lengths_by_initial[static_cast<unsigned char>(word[0]) % 32] & 1U << word.size()) == 0) {
        return false;
    }
    return std::ranges::any_of(names, [&](std::string_view name) { return equal_ignoring_case(name, word); });
}

std::string_view leading_unit(std::string_view text) {
    return FieldScanner(text, CommaRule::separates).unit_after(0);
}

template <bool (*test)(char32_t)>
inline std::size_t FieldScanner::skip(std::size_t place) const {
    while (place < line_.size()) {
        const auto byte = static_cast<unsigned char>(line_[place]);
        if (byte >= 0x80) [[unlikely]] {
            return skip_beyond_ascii(line_, place, test);
        }
        if (!test(byte)) {
            break;
        }
        ++place;
    }
    return place;
}

std::size_t FieldScanner::skip_figures(std::size_t place) const {
    while (is_digit(at(place))) {
        ++place;
    }
    return place;
}

inline FieldScanner::Run FieldScanner::run_from(std::size_t place, bool with_commas) const {
    Run run{skip_figures(place)};
    while ((at(run.end) == '.' || (with_commas && at(run.end) == ',')) && is_digit(at(run.end + 1))) {
        run.points += at(run.end) == '.' ? 1U : 0U;
        run.commas += at(run.end) == ',' ? 1U : 0U;
        run.end = skip_figures(run.end + 1);
    }
    return run;
}

/// An exponent that stands apart needs its sign: "12 E3" has an error code.
std::size_t FieldScanner::end_of_exponent(std::size_t place) const {
    const std::size_t e = skip<is_blank>(place);
    if (at(e) != 'e' && at(e) != 'E') {
        return place;
    }
    const std::size_t sign = sign_size(line_.substr(e + 1));
    const bool found = (sign > 0 || e == place) && is_digit(at(e + 1 + sign));
    return found ? skip_figures(e + 1 + sign) : place;
}

/// A word takes the figures that are joined to it, as in CH2 and v1.2.
std::size_t FieldScanner::end_of_word(std::size_t place) const {
    std::size_t end = skip<is_in_word>(place);
    if (end == place + 1 && (at(end) == '.' || at(end) == '/') && names_no_reading(line_.substr(place, 3))) {
        end = skip<is_in_word>(end + 1);
    }
    // A hyphen is a minus in "DCV-12", but not in "probe-1:", "CH-1 3.3" or "coretemp-isa-0000".
    const auto numbers_a_label = [&](std::size_t after) {
        const std::size_t next = skip<is_blank>(after);
        const bool has_value = next > after && starts_figures(next + sign_size(line_.substr(next)));
        return has(":=", at(next)) || has_value || (place > 0 && at(place - 1) == '-' && at(after) != '.');
    };
    while (is_digit(at(end + 1)) &&
           (at(end) == '.' || (at(end) == '-' && numbers_a_label(skip_figures(end + 1))))) {
        end = skip<is_in_word>(end + 1);
    }
    return end;
}

/// Past the sign at `place_` and the blanks after it. A hyphen in a date, or in a rule of them, is no sign.
std::size_t FieldScanner::end_of_sign() const {
    const std::string_view rest = line_.substr(place_);
    const std::size_t size = sign_size(rest);
    if (size == 0) {
        return place_;
    }
    const std::size_t end = skip<is_blank>(place_ + size);
    const bool joins_integers = place_ == end_of_integer_ && at(skip_figures(end)) != '.';
    const bool ends_rule = end > place_ + size && place_ > 0 && at(place_ - 1) == '-';
    return rest[0] == '-' && (joins_integers || ends_rule) ? place_ : end;
}

bool FieldScanner::starts_figures(std::size_t place) const {
    if (at(place) == '#') {
        return has("HQB", at(place + 1)) && (is_digit(at(place + 2)) || has("ABCDEF", at(place + 2)));
    }
    const char before = place > 0 ? at(place - 1) : ' ';
    const bool is_mark = (at(place) == '.' && before != '.') ||
                         (at(place) == ',' && rule_ == CommaRule::decimals && has(" +-;=", before));
    return is_digit(at(place + (is_mark ? 1 : 0)));
}

std::string_view FieldScanner::unit_after(std::size_t end) const {
    const bool has_own_cell = at(end) == ',' || at(end) == ';';
    const std::size_t start = skip<is_blank>(end + (has_own_cell ? 1 : 0));
    const bool ascii_degree = (at(start) == '\'' || at(start) == '*') && has("CF", at(start + 1));
    std::size_t stop = skip<starts_unit>(start + (ascii_degree ? 1 : 0));
    if (stop == start) {
        return {};
    }
    if (at(skip_figures(stop)) != '.') {  // in 12.0V0.5A the figures are the next number's
        stop = skip<is_in_unit>(stop);
    }
    std::string_view unit = between(start, stop);
    if ((unit == "deg" || unit == "°") && at(stop) == ' ' && has("CF", at(stop + 1))) {
        unit = between(start, stop + 2);
    }
    const bool is_label = start > end && has(":=", at(skip<is_blank>(stop)));
    return is_label || names_no_reading(unit) || (has_own_cell && !is_known_unit(unit)) ? "" : unit;
}

/// The field ends at `place_`. Its figures may only be where the range ends, as in "9999.9 g OL" and ">2000
/// MOhm".
bool FieldScanner::is_out_of_range(const Field& field) const {
    // Meters that send their segments spell OL with a zero, and Windows prints 1.#INF.
    const std::size_t start = place_ - field.text.size();
    const std::string_view figures = between(skip<is_blank>(start + sign_size(field.text)), place_);
    const bool spells_ol = (figures == "0" || figures == "0." || figures == ".0") && at(place_) == 'L';
    if (spells_ol || (figures.ends_with('.') && at(place_) == '#') ||
        names_no_reading(between(place_, skip<is_letter>(place_)))) {
        return true;
    }
    if (field.unit.empty()) {
        return false;
    }
    const std::string_view before = between(0, start);
    const std::string_view after = line_.substr(static_cast<std::size_t>(field.unit.end() - line_.begin()));
    const bool is_bound = (before.ends_with('>') || (before.ends_with('<') && !has(after, '>'))) &&
                          (before.size() == 1 || before[before.size() - 2] == ' ');
    const std::size_t flag = after.find_first_not_of(' ');
    return is_bound || (flag > 0 && flag < after.size() && names_no_reading(trim(after.substr(flag))));
}

/// The points of a date or an address do not count.
bool FieldScanner::has_decimal_point() {
    for (std::size_t place = 0; !has_decimal_point_; ++place) {
        const Run run = is_digit(at(place)) ? run_from(place, false) : Run{place};
        if (run.points == 1 || run.end == line_.size()) {
            has_decimal_point_ = run.points == 1;
        }
        place = run.end;
    }
    return *has_decimal_point_;
}

FieldScanner::Commas FieldScanner::judge_commas(std::size_t start, std::size_t end, bool wanted) {
    if (rule_ == CommaRule::decimals || rule_ == CommaRule::one_number) {
        return rule_ == CommaRule::decimals ? Commas::decimals : Commas::as_written;
    }
    const std::string_view run = between(start, end);
    const std::size_t point = run.find('.');
    const std::size_t comma = run.rfind(',');
    const bool has_point = point != std::string_view::npos;
    const bool could_mark_thousands =
        point == run.rfind('.') && comma < point && is_grouped(run.substr(0, point), ',');
    const bool could_mark_decimals =
        rule_ == CommaRule::by_line && comma == run.find(',') &&
        (!has_point || (run.rfind('.') < comma && is_grouped(run.substr(0, comma), '.')));
    if (!could_mark_thousands && !could_mark_decimals) {
        return Commas::separate;
    }
    const bool has_unit = !unit_after(end_of_exponent(end)).empty();
    if (could_mark_decimals) {
        has_semicolon_ = has_semicolon_ ? *has_semicolon_ : has(line_, ';');
        if (*has_semicolon_) {
            return Commas::decimals;
        }
        if (!has_decimal_point() || (has_unit && !could_mark_thousands)) {
            return Commas::ambiguous;
        }
    }
    if (!could_mark_thousands) {
        return Commas::separate;
    }
    if (has_unit) {
        return Commas::thousands;
    }
    // If nothing follows, a later field can only be among these.
    if (at(end) == ',' || (!wanted && line_.find_first_of("0123456789", end) == std::string_view::npos)) {
        return Commas::separate;
    }
    if (rule_ == CommaRule::thousands) {
        return Commas::thousands;
    }
    return wanted && has_point ? Commas::doubtful : Commas::ambiguous;
}

void FieldScanner::take_word(std::optional<Field>& found) {
    const std::size_t start = std::exchange(place_, end_of_word(place_));
    const std::string_view word = between(start, place_);
    const auto is_key = [&] { return at(skip<is_blank>(place_)) == '=' || line_.substr(place_, 2) == "\":"; };
    if (names_no_reading(word) && !is_key()) {
        found = Field{Field::Kind::no_reading, word};
        return;
    }
    // In T23,5 the 5 may belong to the word's figures.
    if (is_digit(word.back()) && !has(word, '.') && at(place_) == ',' && rule_ != CommaRule::separates) {
        const std::size_t end = run_from(place_, true).end;
        if (end > place_ && end == skip_figures(place_ + 1)) {
            const Commas commas = judge_commas(place_ - 1, end, false);
            if (commas == Commas::ambiguous) {
                found = Field{Field::Kind::ambiguous, between(start, end)};
            }
            place_ = commas == Commas::decimals || commas == Commas::ambiguous ? end : place_;
        }
    }
}

/// Leaves `found` empty for figures that are no number, such as a date or an address. The field is built in
/// place, since copies of it slow a stream.
void FieldScanner::take_number(std::size_t figures, bool wanted, std::optional<Field>& found) {
    const std::size_t start = place_;
    if (at(figures) == '#' || (at(figures) == '0' && has("xX", at(figures + 1)))) {
        place_ = skip<is_in_word>(figures + 1);
        found = Field{.text = between(start, place_)};
        return;
    }
    Run run = run_from(figures, rule_ != CommaRule::separates && figures >= separated_until_);
    Commas commas = rule_ == CommaRule::decimals ? Commas::decimals : Commas::separate;
    if (run.commas > 0) {
        commas = judge_commas(figures, run.end, wanted);
        if (commas == Commas::separate) {
            separated_until_ = std::exchange(run, run_from(figures, false)).end;
        }
    }
    if (run.points > 1 && run.commas == 0 &&
        !(commas == Commas::decimals && is_grouped(between(figures, run.end), '.'))) {
        place_ = run.end;
        return;
    }
    const bool ends_in_point = at(run.end) == '.' && run.points == 0 && commas == Commas::separate;
    place_ = end_of_exponent(run.end + (ends_in_point ? 1 : 0));
    end_of_integer_ = place_ == skip_figures(start) ? place_ : std::string_view::npos;

    Field& field = found.emplace();
    field.text = between(start, place_);
    field.mark = commas == Commas::decimals     ? DecimalMark::comma
                 : commas == Commas::as_written ? DecimalMark::automatic
                                                : DecimalMark::point;
    if (commas == Commas::ambiguous || commas == Commas::doubtful) {
        field.kind = commas == Commas::ambiguous ? Field::Kind::ambiguous : Field::Kind::doubtful;
    }
    if (!is_past_wanted_ && place_ >= notation_until_) {
        const std::size_t rest = rest_of_notation(field.text, line_.substr(place_));
        notation_until_ = rest > 0 ? place_ + rest : notation_until_;
    }
    if (wanted) {
        is_past_wanted_ = true;
        look_past(field);
    }
}

/// What follows the figures, which end at `place_`, is their unit, or shows that they are not the value.
void FieldScanner::look_past(Field& field) const {
    field.unit = unit_after(place_);
    const bool is_garbled = place_ - field.text.size() < notation_until_;
    if (is_garbled || is_out_of_range(field)) {
        field.kind = is_garbled ? Field::Kind::garbled : Field::Kind::no_reading;
        field.text = is_garbled ? line_ : line_.substr(place_ - field.text.size());
    }
}

std::optional<Field> FieldScanner::leading() {
    std::optional<Field> field;
    if (const std::size_t figures = end_of_sign(); starts_figures(figures)) {
        take_number(figures, true, field);
    }
    return field;
}

std::optional<Field> FieldScanner::next(bool wanted) {
    std::optional<Field> field;
    while (!field && place_ < line_.size()) {
        if (at(place_) == ' ' || at(place_) == ':' || (at(place_) == ',' && rule_ != CommaRule::decimals)) {
            ++place_;  // the commonest of the characters that begin nothing
            continue;
        }
        const bool is_ascii_letter = (at(place_) | 0x20) >= 'a' && (at(place_) | 0x20) <= 'z';
        const std::size_t figures = is_ascii_letter ? place_ : end_of_sign();
        if (!is_ascii_letter && starts_figures(figures)) {
            take_number(figures, wanted, field);
        } else if (is_ascii_letter || skip<is_letter>(place_) > place_) {
            take_word(field);
        } else {
            // A sign alone in its cell holds the place of a reading.
            if (figures > place_ && has(",;", at(figures))) {
                field = Field{Field::Kind::no_reading, between(place_, figures)};
            }
            place_ += first_character(line_.substr(place_)).size;
        }
    }
    return field;
}

}  // namespace dispmc
