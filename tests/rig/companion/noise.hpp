#pragma once

#include <array>
#include <random>
#include <utility>

#include "support/bits.hpp"

namespace dispmc::rig {

/// Damages one direction of a serial line, the same way for the same seed.
class Noise {
public:
    enum Fault { dropped, flipped, doubled, inserted, fault_kinds };

    explicit Noise(std::uint32_t seed) : random_(seed) {}

    /// One byte in so many is hit; 0 for none.
    void set_rarity(std::uint32_t rarity) { rarity_ = rarity; }

    /// Puts these bytes in once, after so many more have passed.
    void inject(Bytes bytes, std::size_t after) {
        injection_ = std::move(bytes);
        until_injection_ = after;
    }

    Bytes pass(ByteView bytes) {
        Bytes result;
        for (const std::uint8_t byte : bytes) {
            if (!injection_.empty() && until_injection_-- == 0) {
                result.insert(result.end(), injection_.begin(), injection_.end());
                injection_.clear();
            }
            if (rarity_ != 0 && random_() % rarity_ == 0) {
                damage(byte, result);
            } else {
                result.push_back(byte);
            }
        }
        return result;
    }

    [[nodiscard]] const std::array<std::size_t, fault_kinds>& counts() const { return counts_; }

private:
    void damage(std::uint8_t byte, Bytes& result) {
        const auto fault = static_cast<Fault>(random_() % fault_kinds);
        ++counts_[fault];
        if (fault == flipped) {
            result.push_back(byte ^ 1 << random_() % 8);
        } else if (fault != dropped) {
            result.push_back(fault == doubled ? byte : static_cast<std::uint8_t>(random_()));
            result.push_back(byte);
        }
    }

    std::mt19937 random_;
    std::uint32_t rarity_ = 0;
    std::array<std::size_t, fault_kinds> counts_{};
    Bytes injection_;
    std::size_t until_injection_ = 0;
};

}  // namespace dispmc::rig
