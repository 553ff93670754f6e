#include "text/line_shape.hpp"

#include <functional>

#include "support/strings.hpp"
#include "text/characters.hpp"
#include "text/unit.hpp"

namespace dispmc {
namespace {

using Joint = LineShape::Joint;

constexpr bool is_padding(char c) {
    return c == ' ' || c == '"' || c == '\'';
}

constexpr bool parts_cells(char c) {
    return c == ',' || c == ';' || c == '\t';
}

/// Whether the word before the value may change while the quantity stays: a balance's ST and US, a flag
/// between two numbers, or the unit of the number before.
bool could_be_status(const LineShape& shape) {
    const bool is_capitals = std::ranges::all_of(shape.name, [](char c) { return c >= 'A' && c <= 'Z'; });
    if (shape.joint == Joint::label) {
        return false;
    }
    if (shape.numbers_before > 0) {
        return shape.joint != Joint::blank || is_capitals || is_known_unit(shape.name);
    }
    return (is_capitals && shape.name.size() <= 2) ||
           (shape.joint == Joint::cell && is_known_unit(shape.unit));
}

bool has_same_name(const LineShape& known, const LineShape& now) {
    if (!now.sentence.empty() && now.joint == Joint::cell && now.numbers_before == 0) {
        return true;  // the word may be the address, whose talker varies
    }
    if (known.name == now.name && (known.joint == Joint::label) == (now.joint == Joint::label)) {
        return true;
    }
    if (!could_be_status(known) || !could_be_status(now)) {
        return false;
    }
    if (now.numbers_before > 0 || is_known_unit(now.unit)) {
        return true;
    }
    // A balance leaves its unit out while it settles, but keeps its places. An error code has none.
    return is_known_unit(known.unit) ? now.places > 0 && now.places == known.places
                                     : known.joint == Joint::cell && now.joint == Joint::cell;
}

bool has_same_place(const LineShape& known, const LineShape& now) {
    if (now.joint == Joint::label) {
        return now.is_followed || !known.is_followed;
    }
    if (known.numbers_before_in_cell != now.numbers_before_in_cell ||
        known.numbers_in_cell != now.numbers_in_cell) {
        return false;
    }
    if (known.cells_before != now.cells_before) {
        return false;
    }
    // Cells without a number, such as a flag, may come and go after the value.
    const bool may_be_cut = !now.is_followed && now.cells < known.cells && now.separator != ' ';
    return known.cells == now.cells ||
           (known.numbers == now.numbers && known.numbers_before == now.numbers_before && !may_be_cut);
}

bool is_same_quantity(const LineShape& known, const LineShape& now) {
    // As in "3 sensors found" among temperatures.
    const bool counts_things = now.places == 0 && (known.places > 0 || known.unit.empty()) &&
                               now.unit != known.unit && !now.unit.empty() && now.unit.back() >= 'a' &&
                               !is_known_unit(now.unit);
    return known.sentence == now.sentence && known.separator == now.separator && known.labels == now.labels &&
           (now.has_checksum || !known.has_checksum) && has_same_place(known, now) &&
           has_same_name(known, now) && !counts_things;
}

bool shares_a_word(std::string_view first, std::string_view line) {
    constexpr std::size_t enough = 256;
    first = first.substr(0, enough);
    for (std::size_t start = 0; start < first.size(); ++start) {
        const std::size_t end = skip_while(first, start, is_letter_byte);
        // A title has its units in brackets, and the lines of data may have the same.
        const bool is_bracketed = start > 0 && has("([", first[start - 1]) && has(")]", byte_at(first, end));
        const std::string_view word = is_bracketed ? "" : first.substr(start, end - start);
        for (std::size_t place = word.empty() ? line.size() : line.find(word); place < line.size();
             place = line.find(word, place + 1)) {
            if ((place == 0 || !is_letter_byte(line[place - 1])) &&
                !is_letter_byte(byte_at(line, place + word.size()))) {
                return true;
            }
        }
        start = end;
    }
    return false;
}

}  // namespace

std::string_view last_label(std::string_view text) {
    text = without_last(text, [](char c) { return is_padding(c) || c == '\t'; });
    if (!text.ends_with('=') && !text.ends_with(':')) {
        return {};
    }
    text.remove_suffix(1);
    // The unit may stand between, as in "Temp (C): 21.5".
    return last_word(without_last(text, [](char c) { return is_padding(c) || c == ')' || c == ']'; }));
}

void ShapeBuilder::take_gap(std::string_view gap) {
    for (std::size_t place = 0; place < gap.size(); ++place) {
        const char c = gap[place];
        if (c > '=' || c == ' ') {
            continue;  // the commonest of the characters that mean nothing here
        }
        is_quoted_ = is_quoted_ != (c == '"');
        if (parts_cells(c) && !is_quoted_) {
            ++shape_.cells;
            is_past_cell_ = is_past_wanted_;
            shape_.is_followed = is_past_wanted_;
            shape_.numbers_in_cell = is_past_wanted_ ? shape_.numbers_in_cell : 0;
        } else if ((c == '=' || c == ':') && !is_past_wanted_) {
            const std::string_view label = last_label(gap.substr(0, place + 1));
            // The T10 of 2024-01-15T10:00 is joined to a number, and is no label.
            if (!label.empty() && (label.data() != gap.data() || gap.data() == line_.data() || c == '=')) {
                shape_.labels = shape_.labels * 31 + std::hash<std::string_view>()(label);
            }
        }
    }
}

void ShapeBuilder::add(const Field& field, bool wanted) {
    const auto start = static_cast<std::size_t>(field.text.data() - line_.data());
    const std::string_view gap = line_.substr(place_, start - place_);
    place_ = start + field.text.size();
    take_gap(gap);
    if (is_past_wanted_) {
        shape_.is_followed = true;
        // A number with a label of its own cannot pass for the value.
        if (!last_label(gap).empty()) {
            return;
        }
    } else if (wanted) {
        is_past_wanted_ = true;
        shape_.cells_before = shape_.cells - 1;
        shape_.numbers_before = shape_.numbers;
        shape_.numbers_before_in_cell = shape_.numbers_in_cell;
        shape_.name = last_label(gap);
        shape_.joint = Joint::label;
        if (shape_.name.empty()) {
            const std::string_view before = without_last(gap, is_padding);
            const bool has_own_cell = !before.empty() && parts_cells(before.back());
            shape_.name =
                last_word(without_last(before, [](char c) { return is_padding(c) || parts_cells(c); }));
            shape_.joint = has_own_cell ? Joint::cell : shape_.name.empty() ? Joint::none : Joint::blank;
        }
    }
    ++shape_.numbers;
    shape_.numbers_in_cell += is_past_cell_ ? 0 : 1;
}

LineShape ShapeBuilder::finish() {
    take_gap(line_.substr(place_));
    return shape_;
}

ShapeMemory::Kept::Kept(const LineShape& given, std::string_view text)
    : line(text), name(given.name), unit(given.unit), sentence(given.sentence), shape(given) {
    shape.name = name;
    shape.unit = unit;
    shape.sentence = sentence;
}

void ShapeMemory::learn(const LineShape& shape, std::string_view line) {
    is_confirmed_ = learnt_.has_value();
    learnt_.emplace(shape, line);
    rival_.reset();
}

ShapeMemory::Match ShapeMemory::compare(const LineShape& shape, std::string_view line) {
    if (!learnt_) {
        return Match::first;
    }
    LineShape& known = learnt_->shape;
    if (is_same_quantity(known, shape)) {
        is_confirmed_ = true;
        // A cell that held a word in the first line may be one for a number.
        if (known.cells == shape.cells) {
            known.numbers = std::max(known.numbers, shape.numbers);
            known.numbers_before = std::max(known.numbers_before, shape.numbers_before);
        }
        if (learnt_->unit.empty() && !shape.unit.empty()) {
            known.unit = learnt_->unit = shape.unit;
        }
        return Match::same;
    }
    const std::optional<std::size_t> needed =
        is_confirmed_ ? std::nullopt : lines_to_succeed(*learnt_, shape, line);
    if (!needed) {
        rival_.reset();
        return Match::other;
    }
    if (rival_ && is_same_quantity(rival_->shape, shape)) {
        ++rival_->times;
    } else {
        rival_.emplace(shape, line);
    }
    return rival_->times >= *needed ? Match::successor : Match::other;
}

/// How often in a row this shape must come to replace that of a first line. Empty if both could be lines of
/// data, since then nothing tells on which of them the user counted.
std::optional<std::size_t> ShapeMemory::lines_to_succeed(const Kept& first, const LineShape& shape,
                                                         std::string_view line) const {
    constexpr std::size_t after_title = 2;
    constexpr std::size_t after_tail = 5;
    const LineShape& known = first.shape;
    const std::string_view text = trim(first.line);
    if (text.empty() || line.empty() || has("{$", text[0]) || known.has_checksum) {
        return std::nullopt;
    }
    const bool begins_with_word = !is_digit(text[0]) && !has("+-.,;\"", text[0]);
    const bool is_same_table = known.cells == shape.cells && known.separator == shape.separator &&
                               (known.name.empty() || known.joint == Joint::cell ||
                                (known.joint == shape.joint && known.numbers == shape.numbers));
    if (begins_with_word && !is_known_unit(known.unit) && !is_same_table && !shares_a_word(text, line)) {
        return after_title;
    }
    const bool is_shorter =
        known.cells < shape.cells || (known.cells == 1 && text.size() < line.size() &&
                                      (known.numbers < shape.numbers || known.name != shape.name));
    const bool begins_alike =
        begins_with_word && trim(line).starts_with(text.substr(0, skip_while(text, 1, is_word_byte)));
    return first_may_be_tail_ && is_shorter && !begins_alike ? std::optional(after_tail) : std::nullopt;
}

}  // namespace dispmc
