#pragma once

#include <cstdint>
#include <deque>
#include <limits>
#include <optional>

namespace dispmc::rig {

/// Of the microcontroller's clock, since the emulator started.
using Cycles = std::uint64_t;
constexpr Cycles cycles_per_second = 16'000'000;
constexpr Cycles never = std::numeric_limits<Cycles>::max();

/// One direction of an 8N1 line, bit by bit, so that a receiver at the wrong rate gets what it would on
/// copper. Each side gives the length of its own bit, in cycles.
class Wire {
public:
    struct Character {
        std::uint8_t byte;
        bool framing_error;
    };

    /// Starts at `now`, or behind the byte before. Returns when that is.
    Cycles send(std::uint8_t byte, Cycles now, double bit);

    /// When the receiver will next sample a stop bit, as far as can be told from what has been sent.
    [[nodiscard]] Cycles next_arrival(double bit) const;

    /// Call it at `next_arrival`. Nothing if the start bit turns out to be a glitch.
    std::optional<Character> receive(double bit);

    /// When the last stop bit ends.
    [[nodiscard]] Cycles free_at() const { return static_cast<Cycles>(free_at_); }

private:
    struct Frame {
        double start;
        double bit;
        std::uint8_t byte;

        [[nodiscard]] bool level(int index) const {
            return index > 8 || (index > 0 && (byte >> (index - 1)) & 1);
        }
    };

    [[nodiscard]] bool level_at(double time) const;
    [[nodiscard]] std::optional<double> next_fall() const;

    std::deque<Frame> frames_;
    double free_at_ = 0;
    double listening_since_ = 0;
};

}  // namespace dispmc::rig
