#include "wire.hpp"

#include <algorithm>

namespace dispmc::rig {
namespace {

constexpr int frame_bits = 10;
constexpr double middle_of_stop_bit = frame_bits - 0.5;

}  // namespace

Cycles Wire::send(std::uint8_t byte, Cycles now, double bit) {
    const double start = std::max(free_at_, static_cast<double>(now));
    frames_.push_back({start, bit, byte});
    free_at_ = start + frame_bits * bit;
    return static_cast<Cycles>(start);
}

Cycles Wire::next_arrival(double bit) const {
    const std::optional<double> fall = next_fall();
    return fall ? static_cast<Cycles>(*fall + middle_of_stop_bit * bit) : never;
}

std::optional<Wire::Character> Wire::receive(double bit) {
    const double fall = next_fall().value();
    const auto sample = [&](int index) { return level_at(fall + (index + 0.5) * bit); };
    std::optional<Character> character;
    if (sample(0)) {
        listening_since_ = fall + 0.5 * bit;
    } else {
        character = Character{0, !sample(frame_bits - 1)};
        for (int i = 0; i < 8; ++i) {
            character->byte |= sample(i + 1) ? 1 << i : 0;
        }
        listening_since_ = fall + middle_of_stop_bit * bit;
    }
    while (!frames_.empty() && frames_.front().start + frame_bits * frames_.front().bit <= listening_since_) {
        frames_.pop_front();
    }
    return character;
}

bool Wire::level_at(double time) const {
    for (const Frame& frame : frames_) {
        if (time < frame.start + frame_bits * frame.bit) {
            return time < frame.start || frame.level(static_cast<int>((time - frame.start) / frame.bit));
        }
    }
    return true;
}

std::optional<double> Wire::next_fall() const {
    for (const Frame& frame : frames_) {
        for (int i = 0; i < frame_bits; ++i) {
            const double time = frame.start + i * frame.bit;
            if (time >= listening_since_ && !frame.level(i) && (i == 0 || frame.level(i - 1))) {
                return time;
            }
        }
    }
    return std::nullopt;
}

}  // namespace dispmc::rig
