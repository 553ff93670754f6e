#pragma once

#include <string>
#include <string_view>

#include "support/bits.hpp"

namespace dispmc {

/// Bits in the order of the wire. The spare bits of the last byte are 0.
class BitString {
public:
    BitString() = default;
    BitString(Bytes bytes, std::size_t size) : bytes_(std::move(bytes)), size_(size) {}

    /// Four bits for each digit. Takes "0x" in front, and spaces, colons or underscores between.
    static BitString from_hex(std::string_view text);

    /// The low `count` bits of `value`, most significant first.
    void append(std::uint32_t value, std::size_t count);
    void append(const BitString& other);
    void fill(bool level, std::size_t count);
    void reserve(std::size_t count) { bytes_.reserve(bytes_for(count)); }

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] ByteView bytes() const { return bytes_; }
    bool operator[](std::size_t index) const { return bit_at(bytes_, index); }
    /// The `count` bits from `first` on, as a number.
    [[nodiscard]] std::uint32_t word(std::size_t first, std::size_t count) const;
    /// In upper case; a last partial digit is padded with zeros.
    [[nodiscard]] std::string hex() const;

    bool operator==(const BitString&) const = default;

private:
    Bytes bytes_;
    std::size_t size_ = 0;
};

}  // namespace dispmc
