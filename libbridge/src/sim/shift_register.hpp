#pragma once

#include <cstdint>

namespace dispmc::sim {

/// A shift register with a half stage at its end: bits enter on one clock edge and leave on the other.
template <unsigned stages>
class ShiftRegister {
public:
    explicit ShiftRegister(std::uint32_t content) : content_(content & mask) { launch(); }

    void shift(bool bit) { content_ = (content_ << 1U | (bit ? 1U : 0U)) & mask; }
    void launch() { output_ = content_ >> (stages - 1) != 0; }

    [[nodiscard]] std::uint32_t content() const { return content_; }
    [[nodiscard]] bool output() const { return output_; }

private:
    static constexpr std::uint32_t mask = (1U << stages) - 1;

    std::uint32_t content_;
    bool output_ = false;
};

}  // namespace dispmc::sim
