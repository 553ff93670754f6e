#include "support/bit_string.hpp"

#include <algorithm>

#include "support/fail.hpp"
#include "support/strings.hpp"

namespace dispmc {
namespace {

constexpr std::string_view hex_digits = "0123456789ABCDEF";

}  // namespace

BitString BitString::from_hex(std::string_view text) {
    const std::string upper = to_upper(trim(text));
    BitString bits;
    for (const char c : std::string_view(upper).substr(upper.starts_with("0X") ? 2 : 0)) {
        if (const std::size_t value = hex_digits.find(c); value != std::string_view::npos) {
            bits.append(static_cast<std::uint32_t>(value), 4);
        } else if (c != ' ' && c != ':' && c != '_') {
            refuse("bad transfer {}: it is not hex; write it like 8ABCDE", quote(text));
        }
    }
    if (bits.size() == 0) {
        refuse("bad transfer {}: it is empty; write it like 8ABCDE", quote(text));
    }
    return bits;
}

void BitString::append(std::uint32_t value, std::size_t count) {
    while (count > 0) {
        if (size_ % 8 == 0) {
            bytes_.push_back(0);
        }
        const std::size_t room = 8 - size_ % 8;
        const std::size_t taken = std::min(room, count);
        count -= taken;
        size_ += taken;
        bytes_.back() |= static_cast<std::uint8_t>((value >> count & ((1U << taken) - 1)) << (room - taken));
    }
}

void BitString::append(const BitString& other) {
    for (std::size_t first = 0; first < other.size_; first += 8) {
        const std::size_t count = std::min<std::size_t>(8, other.size_ - first);
        append(std::uint32_t{other.bytes_[first / 8]} >> (8 - count), count);
    }
}

void BitString::fill(bool level, std::size_t count) {
    for (std::size_t done = 0; done < count; done += 32) {
        append(level ? UINT32_MAX : 0, std::min<std::size_t>(32, count - done));
    }
}

std::uint32_t BitString::word(std::size_t first, std::size_t count) const {
    std::uint32_t value = 0;
    for (std::size_t index = first; index < first + count; ++index) {
        value = value << 1U | ((*this)[index] ? 1U : 0U);
    }
    return value;
}

std::string BitString::hex() const {
    std::string text;
    for (std::size_t first = 0; first < size_; first += 4) {
        text += hex_digits[word(first, 4)];
    }
    return text;
}

}  // namespace dispmc
