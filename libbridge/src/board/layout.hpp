#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "chips/driver.hpp"
#include "dispmc/board.hpp"

namespace dispmc {

constexpr std::size_t most_chips = 64;

enum class Readout : std::uint8_t { common_cathode, common_anode, lcd };

/// A chip input that the adapter drives.
struct PinRequest {
    std::string name;    ///< The adapter's name for the pin; empty for the next free one.
    std::string origin;  ///< "file:line: " if a board file asked for it.
};

/// Chips of one type on one Enable, or a row on one BCD bus. Chip index 0 is nearest the adapter.
struct Chain {
    std::string name;
    const ChipType* type = nullptr;
    std::size_t chips = 1;
    bool wired_back = false;
    ByRole<PinRequest> pins;
    Readout readout = Readout::common_cathode;
    std::uint32_t ph_hz = 64;
    /// Chip indexes. The first has RBI high, and each one's RBO feeds the next one's RBI.
    std::vector<std::size_t> ripple;

    std::size_t first_word = 0;  ///< Among all the board's `Registers`.
    std::size_t first_bank = 0;  ///< Among all the board's banks.

    [[nodiscard]] const Driver& driver() const { return type->driver(); }
    [[nodiscard]] std::size_t word_count() const { return chips * type->words; }
    [[nodiscard]] std::vector<Registers> dark_registers() const;
    [[nodiscard]] std::size_t pin_count(Role role) const {
        return role == Role::bcd ? 4 : role == Role::latch ? chips : 1;
    }
};

/// The lit outputs of each bank of the board.
using Picture = std::vector<Segments>;

/// An LED between one bank and one of the outputs a to h. With no output, it is not fitted.
struct Led {
    std::uint32_t bank = 0;
    Segments output = 0;
};

/// The LED behind each of the segments a to h. A sign has only g, and a half digit b, c and perhaps h.
struct Digit {
    std::array<Led, 8> leds;
    std::size_t chain = 0;
    bool fixed_point = false;  ///< The board lights its point, not a chip.

    [[nodiscard]] Segments fitted() const;
    [[nodiscard]] bool has_point() const { return fixed_point || leds.back().output != 0; }
};

struct Lamp {
    std::string name;
    Led led;
};

struct Layout {
    std::vector<Chain> chains;
    /// From left to right: the sign if there is one, the half digit if there is one, the whole digits.
    std::vector<Digit> digits;
    bool has_sign = false;
    bool has_half_digit = false;
    std::vector<Lamp> lamps;
    /// For each bank, the outputs whose state matters. The others may light if an encoding needs it.
    std::vector<Segments> watched;
    double supply_volts = 5.0;
    /// Below 4.5 V, which selects the slower timing.
    bool low_supply = false;
    std::size_t word_count = 0;  ///< Of `Registers`.
    std::vector<std::string> warnings;

    /// Appends the chain and makes room for its banks.
    void add_chain(Chain chain);
    [[nodiscard]] Digit whole_digit(std::uint32_t bank, bool with_point) const;
    [[nodiscard]] const ChipType& type_of(const Digit& digit) const { return *chains[digit.chain].type; }
    [[nodiscard]] std::size_t first_whole_digit() const {
        return (has_sign ? 1U : 0U) + (has_half_digit ? 1U : 0U);
    }
    [[nodiscard]] std::size_t whole_digits() const { return digits.size() - first_whole_digit(); }
    /// Which digit has the fixed point, if exactly one has. It is inline, since each frame asks several
    /// times.
    [[nodiscard]] std::optional<std::size_t> lone_fixed_point() const {
        const Digit* found = nullptr;
        for (const Digit& digit : digits) {
            if (digit.fixed_point && std::exchange(found, &digit) != nullptr) {
                return std::nullopt;
            }
        }
        return found != nullptr ? std::optional(static_cast<std::size_t>(found - digits.data()))
                                : std::nullopt;
    }
    /// The index of the named chain. An empty name will do on a board with one.
    [[nodiscard]] std::size_t find_chain(std::string_view name) const;
    /// Every bank of every chain, with what is sent first on the left.
    [[nodiscard]] std::vector<std::uint32_t> banks_in_sending_order() const;
    /// For every chip of the board.
    [[nodiscard]] std::vector<Registers> dark_registers() const;
    /// Letter case matters only where it tells two lamps apart.
    [[nodiscard]] const Lamp& find_lamp(std::string_view name) const;
};

struct BoardInternals {
    static Board make(Layout layout) { return Board(std::make_shared<const Layout>(std::move(layout))); }
    static const Layout& layout(const Board& board) { return *board.layout_; }
};

inline const Layout& layout_of(const Board& board) {
    return BoardInternals::layout(board);
}

}  // namespace dispmc
