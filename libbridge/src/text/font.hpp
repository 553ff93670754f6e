#pragma once

#include <array>
#include <bitset>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "text/segments.hpp"

namespace dispmc {

struct Glyph {
    char32_t character;
    Segments shape;
};

/// The characters that one type of chip can show.
class Font {
public:
    /// `shapes` are all that the chip can make; `variants` are the characters that it alone has, or draws
    /// in a way of its own.
    explicit Font(std::span<const Segments> shapes, std::vector<Glyph> variants = {});

    /// The character's own shape if the chip has it, else that of its other case, else the figure that
    /// stands in for it.
    [[nodiscard]] std::optional<Segments> shape_of(char32_t character) const {
        return character < figures_.size() ? figures_[character] : find_shape(character);
    }
    /// What a shape reads as: a figure before a letter, and '?' if it is no character.
    [[nodiscard]] char32_t character_of(Segments shape) const;
    /// An I counts, since its bars differ from a 1's only in their side, and so does a q, which is a 9
    /// without its tail.
    [[nodiscard]] bool reads_as_figure(Segments shape) const;
    /// Every character but the space that has a shape of its own.
    [[nodiscard]] std::string repertoire() const;

private:
    [[nodiscard]] std::optional<Segments> exact_shape(char32_t character) const;
    [[nodiscard]] std::optional<Segments> find_shape(char32_t character) const;

    std::bitset<128> usual_shapes_;
    std::vector<Glyph> variants_;
    /// The shapes of the characters up to 9, of which numbers are made.
    std::array<std::optional<Segments>, '9' + 1> figures_;
};

/// A rough likeness for a character that has no shape, or a space.
char32_t likeness_of(char32_t character);

}  // namespace dispmc
