#pragma once

#include <random>

#include "sim/serial_timing.hpp"
#include "sim/shift_register.hpp"
#include "text/segments.hpp"

namespace dispmc::sim {

class Mc14499Model {
public:
    static constexpr std::size_t banks = 4;
    static SerialRules rules(bool low_supply);

    /// Powers up: nothing is defined.
    explicit Mc14499Model(std::mt19937& random);

    void sample(bool data_in) { register_.shift(data_in); }
    void launch() { register_.launch(); }
    /// Enable rises.
    void latch() { latches_ = register_.content(); }
    /// Pin h: the shift register's output if cascading, else the dot of the digit being scanned.
    [[nodiscard]] bool data_out(Time now, bool /*enabled*/) const {
        constexpr Time per_digit = std::chrono::milliseconds(2);
        return cascading() ? register_.output() : dot(static_cast<std::size_t>(now / per_digit) % banks);
    }

    /// `bank` counts from 0. No dot is reported while cascading: pin h is then a data line.
    [[nodiscard]] Segments lit(std::size_t bank) const;
    [[nodiscard]] static bool dim() { return false; }
    /// It has no reset.
    static void defeat_reset() {}

private:
    [[nodiscard]] bool cascading() const { return latches_ >> 16U == 0xF; }
    [[nodiscard]] bool dot(std::size_t bank) const { return (latches_ >> (19 - bank) & 1U) != 0; }

    ShiftRegister<20> register_;
    std::uint32_t latches_;
};

}  // namespace dispmc::sim
