#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace dispmc {

/// Bits 0 to 7 are a to h.
///
///      a
///    f   b
///      g
///    e   c
///      d   h
using Segments = std::uint8_t;

constexpr Segments segment_h = 0x80;
constexpr Segments a_to_g = 0x7F;

constexpr Segments segments(std::string_view letters) {
    unsigned result = 0;
    for (const char letter : letters) {
        result |= 1U << (letter - 'a');
    }
    return static_cast<Segments>(result);
}

inline std::string letters_of(Segments lit) {
    std::string letters;
    for (unsigned bit = 0; bit < 8; ++bit) {
        if ((lit & 1U << bit) != 0) {
            letters += static_cast<char>('a' + bit);
        }
    }
    return letters;
}

}  // namespace dispmc
