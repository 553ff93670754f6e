#pragma once

#include <span>
#include <string>
#include <vector>

#include "board/layout.hpp"
#include "dispmc/frame.hpp"
#include "text/cells.hpp"

namespace dispmc {

/// Something that the board cannot show, and what the composer did in its place.
struct Objection {
    std::string why;
    std::string cure;
    std::string workaround;
    bool about_dot = false;
};

/// The whole digits that stay free to the left of the cells. Empty if they do not fit.
std::optional<std::size_t> spare_digits(const Layout& layout, std::span<const Cell> cells, bool as_number);

/// Lays text and lamps out on a board and encodes the picture, working around what cannot be shown.
class Composer {
public:
    /// Both must outlive the composer.
    Composer(const Board& board, const Style& style)
        : layout_(layout_of(board)), style_(style), picture_(layout_.watched.size()) {}

    /// Aligns the cells; a number also uses the sign, the half digit and a fixed point.
    void place(std::span<const Cell> cells, bool as_number);
    /// Puts the cells on the digits from `first` on, which must be enough.
    void place_at(std::span<const Cell> cells, std::size_t first);
    void light(const Digit& digit, Segments lit);

    /// Adds the style's lamps and encodes. Call it once, before any of those below.
    std::vector<Registers> encode();

    [[nodiscard]] const std::vector<Objection>& objections() const { return objections_; }
    /// What is left of the cells that were placed: one that is lost is blank, and those cut off are missing.
    [[nodiscard]] std::vector<Cell> what_is_left(std::span<const Cell> cells) const;
    /// What the chips light of a digit, counting a zero that ripple blanking harmlessly hides.
    [[nodiscard]] Segments lit_on(const Digit& digit) const;
    /// True if the board's one fixed point stands between two figures that have none.
    [[nodiscard]] bool point_intrudes() const { return intruded_.has_value(); }
    [[nodiscard]] bool hides_zeros() const { return hides_zeros_; }

private:
    [[nodiscard]] Objection too_long(std::span<const Cell> cells, bool as_number) const;
    Segments shape_for(const ChipType& type, char32_t character, bool& follows_figure);
    void encode(const Chain& chain, std::vector<Registers>& registers);
    void mind_ripple_blanking();

    const Layout& layout_;
    const Style& style_;
    Picture picture_;
    std::vector<Objection> objections_;

    bool signed_ = false;
    std::size_t first_ = 0;  ///< The digit of the first cell after the sign.
    std::size_t placed_ = 0;
    std::optional<std::size_t> intruded_;  ///< The digit.
    bool hides_zeros_ = false;
};

}  // namespace dispmc
