#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

// Bits are packed in the order of the wire: bit 0 is the most significant bit of byte 0.
namespace dispmc {

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;

constexpr std::size_t bytes_for(std::size_t bit_count) {
    return (bit_count + 7) / 8;
}

constexpr bool bit_at(ByteView bytes, std::size_t index) {
    return (bytes[index / 8] & (0x80U >> (index % 8))) != 0;
}

constexpr void set_bit(std::span<std::uint8_t> bytes, std::size_t index) {
    bytes[index / 8] |= static_cast<std::uint8_t>(0x80U >> (index % 8));
}

}  // namespace dispmc
