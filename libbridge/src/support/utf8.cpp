#include "support/utf8.hpp"

#include <array>
#include <bit>

namespace dispmc {

Utf8Character first_character(std::string_view text) {
    constexpr Utf8Character invalid{replacement_character, 1, false};
    constexpr std::array<char32_t, 5> smallest_for_size{0, 0, 0x80, 0x800, 0x10000};
    const auto lead = static_cast<unsigned char>(text.front());
    const auto size = static_cast<std::size_t>(std::countl_one(lead));
    if (size == 0) {
        return {lead, 1, true};
    }
    if (size == 1 || size > 4 || size > text.size()) {
        return invalid;
    }
    char32_t code = lead & (0x7FU >> size);
    for (const char next : text.substr(1, size - 1)) {
        const auto byte = static_cast<unsigned char>(next);
        if ((byte & 0xC0U) != 0x80U) {
            return invalid;
        }
        code = code << 6U | (byte & 0x3FU);
    }
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    if (code < smallest_for_size[size] || code > 0x10FFFF || surrogate) {
        return invalid;
    }
    return {code, size, true};
}

bool is_utf8(std::string_view text) {
    while (!text.empty()) {
        const Utf8Character next = first_character(text);
        if (!next.valid) {
            return false;
        }
        text.remove_prefix(next.size);
    }
    return true;
}

void append_utf8(std::string& text, char32_t code) {
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    unsigned following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text += static_cast<char>(0xFF80U >> following | code >> (6 * following));
    while (following-- > 0) {
        text += static_cast<char>(0x80U | (code >> (6 * following) & 0x3FU));
    }
}

}  // namespace dispmc
