#pragma once

#include <bitset>
#include <optional>
#include <string>

#include "text/segments.hpp"

namespace dispmc {

/// The shapes that a chip can make, indexed by their segments a to g.
using ShapeSet = std::bitset<128>;

/// The character's own shape if the chip has it, else that of its other case, else the figure that
/// stands in for it.
std::optional<Segments> shape_of(char32_t character, const ShapeSet& shapes);

/// A rough likeness for a character that has no shape, or a space.
char32_t likeness_of(char32_t character);

/// What a shape reads as: a figure before a letter, and '?' if it is no character.
char32_t character_of(Segments shape);

/// Every character but the space that has a shape of its own in `shapes`.
std::string repertoire(const ShapeSet& shapes);

}  // namespace dispmc
