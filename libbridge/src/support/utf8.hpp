#pragma once

#include <string>
#include <string_view>

namespace dispmc {

constexpr char32_t replacement_character = 0xFFFD;

struct Utf8Character {
    char32_t code;     ///< The replacement character if not valid.
    std::size_t size;  ///< In bytes; 1 if not valid.
    bool valid;
};

/// `text` must not be empty.
Utf8Character first_character(std::string_view text);

bool is_utf8(std::string_view text);
void append_utf8(std::string& text, char32_t code);

constexpr bool is_control(char32_t code) {
    return code < 0x20 || (code >= 0x7F && code < 0xA0);
}

}  // namespace dispmc
