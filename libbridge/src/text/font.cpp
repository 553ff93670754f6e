#include "text/font.hpp"

#include <algorithm>
#include <array>

#include "support/utf8.hpp"

namespace dispmc {
namespace {

// The usual shapes. A chip that can make any shape brings more of its own.
constexpr auto glyphs = std::to_array<Glyph>({
    {' ', 0},
    {'0', segments("abcdef")},
    {'1', segments("bc")},
    {'2', segments("abdeg")},
    {'3', segments("abcdg")},
    {'4', segments("bcfg")},
    {'5', segments("acdfg")},
    {'6', segments("acdefg")},
    {'7', segments("abc")},
    {'8', segments("abcdefg")},
    {'9', segments("abcdfg")},
    {'A', segments("abcefg")},
    {'b', segments("cdefg")},
    {'C', segments("adef")},
    {'c', segments("deg")},
    {'d', segments("bcdeg")},
    {'E', segments("adefg")},
    {'F', segments("aefg")},
    {'H', segments("bcefg")},
    {'h', segments("cefg")},
    {'I', segments("ef")},
    {'J', segments("bcde")},
    {'L', segments("def")},
    {'n', segments("ceg")},
    {'o', segments("cdeg")},
    {'P', segments("abefg")},
    {'r', segments("eg")},
    {'U', segments("bcdef")},
    {'u', segments("cde")},
    {'y', segments("bcdfg")},
    {'-', segments("g")},
    {'=', segments("dg")},
    {U'°', segments("abfg")},
    {'_', segments("d")},
    {']', segments("abcd")},
    {'\'', segments("b")},
    {U'‾', segments("a")},
    {U'‖', segments("bcef")},
});

constexpr auto ascii_shapes = [] {
    std::array<std::optional<Segments>, 128> table{};
    for (const Glyph& glyph : glyphs) {
        if (glyph.character < table.size()) {
            table[glyph.character] = std::optional(glyph.shape);
        }
    }
    return table;
}();

std::optional<Segments> usual_shape(char32_t character) {
    if (character < ascii_shapes.size()) {
        return ascii_shapes[character];
    }
    for (const Glyph& glyph : glyphs) {
        if (glyph.character == character) {
            return glyph.shape;
        }
    }
    return std::nullopt;
}

char32_t other_case(char32_t character) {
    const char32_t lower = character | 0x20U;
    return lower >= 'a' && lower <= 'z' ? character ^ 0x20U : character;
}

/// The entry of `to` at the place of `character` in `from`.
char32_t translate(char32_t character, std::u32string_view from, std::u32string_view to, char32_t otherwise) {
    const std::size_t place = from.find(character);
    return place == std::u32string_view::npos ? otherwise : to[place];
}

char32_t stand_in(char32_t character) {
    return translate(character, U"OoIiSsGg[−–º’¯\u00A0", U"00115599C--°'‾ ", character);
}

}  // namespace

Font::Font(std::span<const Segments> shapes, std::vector<Glyph> variants) : variants_(std::move(variants)) {
    for (const Segments shape : shapes) {
        // A 6 without its tail must not also serve as a b.
        usual_shapes_[shape] = std::ranges::count(variants_, shape, &Glyph::shape) == 0;
    }
    for (char32_t character = ' '; character < figures_.size(); ++character) {
        figures_[character] = find_shape(character);
    }
}

std::optional<Segments> Font::exact_shape(char32_t character) const {
    if (const auto variant = std::ranges::find(variants_, character, &Glyph::character);
        variant != variants_.end()) {
        return variant->shape;
    }
    const std::optional<Segments> shape = usual_shape(character);
    return shape && usual_shapes_[*shape] ? shape : std::nullopt;
}

std::optional<Segments> Font::find_shape(char32_t character) const {
    if (const std::optional<Segments> own = exact_shape(character)) {
        return own;
    }
    // A capital O is as tall as a zero; the small o would look wrong among capitals.
    const std::optional<Segments> other =
        character == 'O' ? std::nullopt : exact_shape(other_case(character));
    return other ? other : exact_shape(stand_in(character));
}

char32_t Font::character_of(Segments shape) const {
    for (const std::span<const Glyph> table : {std::span(variants_), std::span<const Glyph>(glyphs)}) {
        if (const auto glyph = std::ranges::find(table, shape, &Glyph::shape); glyph != table.end()) {
            return glyph->character;
        }
    }
    return '?';
}

bool Font::reads_as_figure(Segments shape) const {
    const char32_t character = character_of(shape);
    return (character >= '0' && character <= '9') || character == 'I' || character == 'q';
}

std::string Font::repertoire() const {
    std::string characters;
    for (const Glyph& glyph : glyphs) {
        if (glyph.shape != 0 && exact_shape(glyph.character)) {
            append_utf8(characters, glyph.character);
        }
    }
    for (const Glyph& glyph : variants_) {
        if (!usual_shape(glyph.character)) {
            append_utf8(characters, glyph.character);
        }
    }
    return characters;
}

char32_t likeness_of(char32_t character) {
    return translate(character, U"KkMmQqTtVvWwXxZzµ()", U"Hhnn9977UuUuHH22uC]", ' ');
}

}  // namespace dispmc
