#pragma once

#include <random>

#include "sim/serial_timing.hpp"
#include "sim/shift_register.hpp"
#include "text/segments.hpp"

namespace dispmc::sim {

class Mc14489Model {
public:
    static constexpr std::size_t banks = 5;
    static SerialRules rules(bool low_supply);

    /// Powers up: only C0 is defined.
    explicit Mc14489Model(std::mt19937& random);

    void sample(bool data_in) {
        register_.shift(data_in);
        ++clocks_;
    }
    void launch() { register_.launch(); }
    /// Enable rises.
    void latch();
    [[nodiscard]] bool data_out(Time /*now*/, bool enabled) const { return enabled && register_.output(); }

    /// `bank` counts from 0.
    [[nodiscard]] Segments lit(std::size_t bank) const;
    [[nodiscard]] bool dim() const { return running() && (display_ & 0x800000U) == 0; }
    void defeat_reset() { awaits_reset_ = true; }

private:
    [[nodiscard]] bool configured(std::size_t bit) const { return (configuration_ >> bit & 1U) != 0; }
    [[nodiscard]] bool running() const { return configured(0) && !awaits_reset_; }

    ShiftRegister<24> register_;
    std::uint32_t display_;
    std::uint32_t configuration_;
    std::uint32_t clocks_ = 0;
    bool awaits_reset_ = false;
};

}  // namespace dispmc::sim
