#pragma once

#include <optional>
#include <string_view>

#include "dispmc/number.hpp"

namespace dispmc {

/// A number on an instrument's line, or what stands in the place of one.
struct Field {
    enum class Kind {
        number,
        doubtful,    ///< Taken as one number with thousands, but it could be two.
        ambiguous,   ///< Nothing tells what its commas are for.
        no_reading,  ///< Such as OL.
        garbled,     ///< Cut off, or only a part of a notation such as 12:07.50.
    };

    Kind kind = Kind::number;
    std::string_view text{};  ///< From the sign to the exponent.
    DecimalMark mark = DecimalMark::point;
    std::string_view unit{};  ///< The word after it, unless that labels something else.
};

/// What the user said that a comma between figures is for.
enum class CommaRule {
    by_line,     ///< Nothing: the rest of the line decides.
    one_number,  ///< It is part of the number, as a mark of either kind.
    decimals,
    thousands,  ///< Where it can be. Otherwise it separates.
    separates,
};

/// Finds the fields of a line from left to right, in linear time.
class FieldScanner {
public:
    FieldScanner(std::string_view line, CommaRule rule) : line_(line), rule_(rule) {}

    /// `wanted` is false for a field that is only passed on the way to a later one.
    std::optional<Field> next(bool wanted);
    /// The number at the very start of the line, if there is one. It is a wanted one.
    std::optional<Field> leading();

private:
    friend std::string_view leading_unit(std::string_view text);
    enum class Commas { separate, as_written, decimals, thousands, doubtful, ambiguous };
    /// Figures, with single marks between them.
    struct Run {
        std::size_t end = 0;
        unsigned points = 0;
        unsigned commas = 0;
    };

    [[nodiscard]] char at(std::size_t place) const { return place < line_.size() ? line_[place] : '\0'; }
    [[nodiscard]] std::string_view between(std::size_t start, std::size_t end) const {
        return line_.substr(start, end - start);
    }
    template <bool (*test)(char32_t)>
    [[nodiscard]] std::size_t skip(std::size_t place) const;
    [[nodiscard]] std::size_t skip_figures(std::size_t place) const;
    [[nodiscard]] Run run_from(std::size_t place, bool with_commas) const;
    [[nodiscard]] std::size_t end_of_exponent(std::size_t place) const;
    [[nodiscard]] std::size_t end_of_word(std::size_t place) const;
    [[nodiscard]] std::size_t end_of_sign() const;
    [[nodiscard]] bool starts_figures(std::size_t place) const;
    [[nodiscard]] std::string_view unit_after(std::size_t end) const;
    [[nodiscard]] bool is_out_of_range(const Field& field) const;
    void look_past(Field& field) const;
    bool has_decimal_point();
    Commas judge_commas(std::size_t start, std::size_t end, bool wanted);
    void take_word(std::optional<Field>& found);
    void take_number(std::size_t figures, bool wanted, std::optional<Field>& found);

    std::string_view line_;
    CommaRule rule_;
    std::size_t place_ = 0;
    std::size_t separated_until_ = 0;
    std::size_t end_of_integer_ = std::string_view::npos;  ///< Of the last field, if it had only figures.
    std::size_t notation_until_ = 0;  ///< Figures before this place belong to an earlier number.
    bool is_past_wanted_ = false;
    std::optional<bool> has_decimal_point_;
    std::optional<bool> has_semicolon_;
};

/// The unit that `text` begins with, after any blanks. Empty if there is none, or if the word is a label.
std::string_view leading_unit(std::string_view text);

/// True for OL, OVLD, nan and their like, in any letter case.
bool names_no_reading(std::string_view word);

}  // namespace dispmc
