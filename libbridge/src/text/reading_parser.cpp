#include "text/reading_parser.hpp"

#include <algorithm>
#include <array>

#include "support/fail.hpp"
#include "support/strings.hpp"
#include "text/cells.hpp"
#include "text/characters.hpp"
#include "text/selector.hpp"
#include "text/source_problem.hpp"
#include "text/unit.hpp"

namespace dispmc {
namespace {

[[noreturn]] void refuse_no_reading(std::string_view text) {
    refuse("{} is not a number: it stands for an overload or no reading; check the source's range",
           quote(text));
}

std::size_t count_figures(std::string_view text) {
    return static_cast<std::size_t>(std::ranges::find_if_not(text, is_digit) - text.begin());
}

/// Drops what would split a number or pass for one: a terminal's colours, the brackets that balances put
/// around an unverified figure, as in 12.3[4], and apostrophes or thin spaces between thousands. A wide colon
/// becomes a plain one.
void make_plain(std::string_view line, std::string& plain) {
    plain.clear();
    while (!line.empty()) {
        const bool after_figure = !plain.empty() && is_digit(plain.back());
        const std::size_t mark =
            line[0] == '\''                                                                     ? 1
            : line.starts_with("\u00A0")                                                        ? 2
            : line.starts_with("\u202F") || line.starts_with("\u2009") || line.starts_with("’") ? 3
                                                                                                : 0;
        if (line.starts_with("\x1B[")) {
            line.remove_prefix(std::min(line.find_first_not_of("0123456789;?", 2), line.size() - 1) + 1);
        } else if (after_figure && line.size() > 2 && line[0] == '[' && is_digit(line[1]) && line[2] == ']') {
            plain += line[1];
            line.remove_prefix(3);
        } else if (line.starts_with("：")) {
            plain += ':';
            line.remove_prefix(3);
        } else if (after_figure && mark > 0 && count_figures(line.substr(mark)) == 3) {
            line.remove_prefix(mark);
        } else {
            plain += line[0];
            line.remove_prefix(1);
        }
    }
}

CommaRule comma_rule(const ReadingFormat& format, DecimalMark mark, const Selector& selector) {
    const bool chooses = format.field || selector;
    if (format.csv && (mark == DecimalMark::comma || !chooses)) {
        refuse("cannot use {} {}", option_term("csv"),
               chooses ? "with a decimal comma; leave one out"
                       : "without a number to take; add " + option_term("field", "N"));
    }
    if (format.csv || mark == DecimalMark::comma) {
        return format.csv ? CommaRule::separates : CommaRule::decimals;
    }
    if (mark == DecimalMark::point) {
        return CommaRule::thousands;
    }
    return chooses ? CommaRule::by_line : CommaRule::one_number;
}

Decimal parse_scale(std::string_view text) {
    constexpr std::size_t longest = 64;  // every line takes time in proportion
    try {
        if (text.size() > longest) {
            refuse("it is longer than {} characters; round it", longest);
        }
        Decimal factor = Decimal::parse(text, DecimalMark::automatic);
        if (factor.is_zero()) {
            refuse("every reading would be zero; give a factor such as 0.001");
        }
        return factor;
    } catch (const Error& error) {
        refuse("bad {}: {}", option_term("scale"), error.what());
    }
}

[[noreturn]] void refuse_commas(const Field& field) {
    refuse("{} is ambiguous: it could be one number or several; pass {} if commas separate, or else {}",
           quote(field.text), option_term("csv"),
           option_term("decimal_mark", std::ranges::count(field.text, ',') > 1 ? "point" : "comma"));
}

}  // namespace

Reading read_number(std::string_view text, DecimalMark mark) {
    text = trim(unframed(text));
    if (!text.empty() && !is_digit(text.back()) && names_no_reading(text)) {
        refuse_no_reading(text);
    }
    Reading reading{Decimal::parse(text, mark), text};
    if (reading.value.means_no_reading()) {
        refuse_no_reading(text);
    }
    return reading;
}

ReadingParser::ReadingParser(const ReadingFormat& format, DecimalMark mark, const Selector& selector,
                             const LineSource& source)
    : field_(format.field),
      column_(selector ? selector.choice_->column : 0),
      mark_(mark),
      commas_(comma_rule(format, mark, selector)),
      has_one_line_(source.has_one_line),
      legibility_(source.port),
      columns_(format.csv ? ','
               : selector ? selector.choice_->separator
                          : std::nullopt,
               mark),
      units_(format.unit) {
    if (field_ == 0U) {
        refuse("bad {}: numbers are counted from 1; give 1 for the first", option_term("field", "0"));
    }
    if (field_ && selector) {
        refuse("cannot use {} with {}; choose one", option_term("field"),
               option_term(column_ > 0 ? "column" : "key"));
    }
    if (format.csv && selector && selector.choice_->separator.value_or(',') != ',') {
        refuse("cannot use {} with another {}; leave one out", option_term("csv"), option_term("separator"));
    }
    if (selector && column_ == 0) {
        keys_.emplace(selector.choice_->key, commas_);
    }
    if (!format.scale.empty()) {
        scale_ = parse_scale(format.scale);
    }
}

Reading ReadingParser::read(std::string_view bytes) {
    std::optional<Reading> reading = read_unless_skipped(bytes);
    if (reading) {
        return std::move(*reading);
    }
    const KeyReader& reader = *keys();
    refuse("{} has no key {}{}", quote(trim(bytes)), quote(reader.key()),
           reader.has_come() ? "; leave such lines out" : ": " + reader.other_keys());
}

std::optional<Reading> ReadingParser::read_unless_skipped(std::string_view bytes) {
    const std::string_view line = legibility_.text_of(bytes);
    const bool chooses = field_ || column_ > 0 || keys_ || units_.converts();
    std::optional<Reading> reading = chooses ? choose(line) : read_number(line, mark_);
    if (reading && !chooses) {
        legibility_.require_no_chance(reading->text);
    }
    if (reading && scale_) {
        reading->value.multiply(*scale_);
        reading->converted = true;
    }
    return reading;
}

std::optional<Reading> ReadingParser::choose(std::string_view line) {
    // Most lines have none of these, and one pass over a table finds that out.
    constexpr unsigned decoration = 1;
    constexpr unsigned of_sentence = 2;
    static constexpr auto marks = [] {
        std::array<std::uint8_t, 256> table{};
        for (const char c : std::string_view("\x1B['\xE2\xEF\xA0$!*")) {
            table[static_cast<unsigned char>(c)] = has("$!*", c) ? of_sentence : decoration;
        }
        return table;
    }();
    unsigned found = 0;
    for (const char c : line) {
        found |= marks[static_cast<unsigned char>(c)];
    }
    // What a JSON string holds is no sentence.
    Sentence sentence = (found & of_sentence) != 0 && !has(line, '{') ? read_sentence(line) : Sentence{line};
    if (has_had_checksum_ && !sentence.type.empty() && !sentence.has_checksum) {
        refuse("{} is cut off: it has no checksum, as earlier sentences had; check the cable", quote(line));
    }
    has_had_checksum_ = has_had_checksum_ || sentence.has_checksum;
    if ((found & decoration) != 0) {
        make_plain(sentence.text, plain_line_);
        sentence.text = plain_line_;
    }
    return keys_ ? read_key(*keys_, sentence) : column_ > 0 ? read_column(sentence) : read_field(sentence);
}

std::optional<Reading> ReadingParser::read_key(KeyReader& keys, const Sentence& sentence) {
    const std::optional<KeyReader::Found> found = keys.read(sentence.text);
    if (!found) {
        return std::nullopt;
    }
    Reading reading = number_in(found->field);
    convert(reading, found->field);
    reading.is_followed = found->is_followed || sentence.has_checksum;
    return reading;
}

Reading ReadingParser::read_column(const Sentence& sentence) {
    const LineShape* const known = shapes_.learnt();
    const char usual = !sentence.type.empty() ? ',' : known != nullptr ? known->separator : '\0';
    ColumnReader::Found found = columns_.read(sentence.text, column_, usual);
    Reading reading = read_in_shape(found.field, found.shape, sentence);
    // The next cell may be the unit.
    reading.is_followed =
        sentence.has_checksum || found.shape.cells > column_ + (found.field.unit.empty() ? 0U : 1U);
    if (!found.warning.empty()) {
        reading.warning = std::move(found.warning);
    }
    return reading;
}

Reading ReadingParser::read_field(const Sentence& sentence) {
    const std::string_view line = sentence.text;
    FieldScanner scanner(line, sentence.type.empty() ? commas_ : CommaRule::separates);
    ShapeBuilder builder(line);
    const unsigned wanted = field_.value_or(1);
    Field chosen;
    for (unsigned count = 1; count <= wanted; ++count) {
        const std::optional<Field> field = scanner.next(count == wanted);
        if (!field && count == 1) {
            refuse("{} has no number; check what the source sends", quote(line));
        }
        if (!field && shapes_.learnt() != nullptr) {
            refuse_shape(line);
        }
        if (!field) {
            refuse("{} has no number {}: it has only {}; check {}", quote(line), wanted, count - 1,
                   option_term("field"));
        }
        chosen = *field;
        if (chosen.kind == Field::Kind::ambiguous) {
            refuse_commas(chosen);
        }
        if (count == wanted && chosen.kind != Field::Kind::number && chosen.kind != Field::Kind::doubtful) {
            return number_in(chosen);
        }
        builder.add(chosen, count == wanted);
    }
    bool is_last = true;
    while (const std::optional<Field> later = scanner.next(false)) {
        if (!field_ && chosen.kind == Field::Kind::number) {
            refuse("{} has several numbers; choose one with {}, {} or {}", quote(line),
                   option_term("column", "N"), option_term("key", "NAME"), option_term("field", "N"));
        }
        builder.add(*later, false);
        is_last = false;
    }
    Reading reading = read_in_shape(chosen, builder.finish(), sentence);
    reading.is_followed = sentence.has_checksum || !is_last;
    return reading;
}

/// Only a line that gives a reading teaches its shape and its unit, so a header or an error teaches nothing.
Reading ReadingParser::read_in_shape(const Field& field, LineShape shape, const Sentence& sentence) {
    Reading reading = number_in(field);
    shape.unit = field.unit;
    shape.places = reading.value.places();
    shape.sentence = sentence.type;
    shape.has_checksum = sentence.has_checksum;
    const ShapeMemory::Match match = shapes_.compare(shape, sentence.text);
    if (match == ShapeMemory::Match::other) {
        refuse_shape(sentence.text);
    }
    if (match == ShapeMemory::Match::successor) {
        units_.forget();
    }
    convert(reading, field);
    if (match == ShapeMemory::Match::same) {
        return reading;
    }
    if (column_ == 0) {
        explain_field(reading, field, shape, sentence.text);
    }
    if (match == ShapeMemory::Match::successor) {
        reading.warning = fmt::format(
            "the first line, {}, was a title or was cut, and its number was no reading; lines "
            "like this one are read from here on",
            quote(shapes_.example()));
    }
    shapes_.learn(shape, sentence.text);
    return reading;
}

Reading ReadingParser::number_in(const Field& field) const {
    if (field.kind == Field::Kind::no_reading) {
        refuse_no_reading(field.text);
    }
    if (field.kind == Field::Kind::garbled) {
        refuse("{} is not a number: it is cut off or oddly written; send it like -4.7E3", quote(field.text));
    }
    if (field.kind == Field::Kind::ambiguous) {
        refuse_commas(field);
    }
    Reading reading = read_number(field.text, field.mark);
    if (field.kind == Field::Kind::doubtful) {
        reading.warning =
            fmt::format("{} is taken as one number; pass {} if it is, or {} if commas separate",
                        quote(field.text), option_term("decimal_mark", "point"), option_term("csv"));
    }
    return reading;
}

void ReadingParser::convert(Reading& reading, const Field& field) {
    legibility_.require_no_chance(field.text);
    const int power = units_.power_for(field);
    reading.value.shift(power);
    reading.converted = power != 0;
}

/// A first line has no other to be compared with, so a cell before the field may already have lost its
/// number.
void ReadingParser::explain_field(Reading& reading, const Field& field, const LineShape& shape,
                                  std::string_view line) {
    const ColumnReader::Surroundings around = columns_.survey(line, field);
    const bool has_label = shape.joint == LineShape::Joint::label;
    safer_option_ = has_label           ? option_term("key", shape.name)
                    : around.column > 0 ? option_term("column", std::to_string(around.column))
                                        : option_term("column", "N") + " or " + option_term("key", "NAME");
    // The words of a balance's "N  29.182 g" have taken no other number's place.
    const bool is_alone = shape.numbers == 1 && shape.cells == 1 && is_known_unit(field.unit);
    const bool warns = has_one_line_ ? around.odd_cell > 0 && !is_alone : around.looks_missing && !has_label;
    if (field_ && warns && reading.warning.empty()) {
        reading.warning = fmt::format(
            "cell {} of {} holds no number, so {} may be another quantity than {} means; "
            "if it is the right one, choose it with {}",
            around.odd_cell, quote(line), quote(field.text), option_term("field", std::to_string(*field_)),
            safer_option_);
    }
}

void ReadingParser::refuse_shape(std::string_view line) const {
    const std::string cure =
        column_ > 0 ? fmt::format("leave such lines out, use {}, or start again if the source has changed",
                                  option_term("key", "NAME"))
                    : "choose the value with " + safer_option_;
    throw SourceProblem(SourceProblem::Kind::shape,
                        fmt::format("{} has another shape than {}, so its {} {} may be another quantity; {}",
                                    quote(line), quote(shapes_.example()), column_ > 0 ? "cell" : "number",
                                    column_ > 0 ? column_ : field_.value_or(1), cure));
}

}  // namespace dispmc
