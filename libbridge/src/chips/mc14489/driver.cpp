// Tables and figures are those of the MC14489B datasheet.
#include <algorithm>
#include <bit>

#include "chips/mc14489/chip.hpp"
#include "support/fail.hpp"
#include "support/strings.hpp"

namespace dispmc::mc14489 {
namespace {

using namespace std::chrono_literals;
using Decoder = std::array<Segments, 16>;

// Table 1.
constexpr Decoder hex_decode{segments("abcdef"),  segments("bc"),     segments("abdeg"),  segments("abcdg"),
                             segments("bcfg"),    segments("acdfg"),  segments("acdefg"), segments("abc"),
                             segments("abcdefg"), segments("abcdfg"), segments("abcefg"), segments("cdefg"),
                             segments("adef"),    segments("bcdeg"),  segments("adefg"),  segments("aefg")};
constexpr Decoder special_decode{segments(""),      segments("deg"), segments("bcefg"), segments("cefg"),
                                 segments("bcde"),  segments("def"), segments("ceg"),   segments("cdeg"),
                                 segments("abefg"), segments("eg"),  segments("bcdef"), segments("cde"),
                                 segments("bcdfg"), segments("g"),   segments("dg"),    segments("abfg")};
constexpr Decoder no_decode{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

// Figure 8: for each value of D22..D20, the banks whose h lights. Bank 1 is bit 0.
constexpr std::array<unsigned, 8> point_patterns{0b00000, 0b00001, 0b00010, 0b00100,
                                                 0b01000, 0b10000, 0b00011, 0b11111};

// Registers holds the configuration byte above the 24 display bits.
constexpr unsigned configuration_shift = 24;
constexpr Registers running = 1U << configuration_shift;
constexpr Registers bright = 1U << 23;
constexpr unsigned point_shift = 20;

/// Banks that share one choice between special decode and no decode.
struct Group {
    std::size_t first;
    std::size_t end;
    Registers special_bit;
};
constexpr std::array<Group, 2> groups{{{0, 3, running << 6U}, {3, 5, running << 7U}}};

std::vector<Segments> every_shape() {
    std::vector<Segments> shapes;
    for (const Decoder& decoder : {hex_decode, special_decode, no_decode}) {
        shapes.insert(shapes.end(), decoder.begin(), decoder.end());
    }
    return shapes;
}

/// The Timing Requirements table.
struct Limits {
    std::uint32_t clock_hz;
    std::chrono::nanoseconds clock_phase;
    std::chrono::nanoseconds enable_margin;
    std::chrono::nanoseconds enable_low;
    std::chrono::nanoseconds enable_high;
};

constexpr Limits limits(bool low_supply) {
    return low_supply ? Limits{3'000'000, 167ns, 150ns, 4500ns, 300ns}
                      : Limits{4'000'000, 125ns, 100ns, 3400ns, 150ns};
}

/// What a group's banks can show with one choice of its other decoder, as a table, since a stream encodes
/// every line. A choice is a code, with `other_bit` if it is not for hex decode.
class GroupMode {
public:
    static constexpr std::uint8_t other_bit = 0x10;
    static constexpr std::uint8_t no_choice = 0xFF;

    constexpr GroupMode(const Decoder& other, bool special) : is_special(special), other_(other) {
        choices_.fill(no_choice);
        for (std::size_t code = 0; code < other.size(); ++code) {
            choices_[other[code]] = static_cast<std::uint8_t>(code | other_bit);
        }
        for (std::size_t code = 0; code < hex_decode.size(); ++code) {
            choices_[hex_decode[code]] = static_cast<std::uint8_t>(code);
        }
    }

    [[nodiscard]] Registers exact_choice(Segments lit) const { return choices_[lit & a_to_g]; }

    /// One that may light outputs which are not watched.
    [[nodiscard]] Registers loose_choice(Segments lit, Segments watched) const {
        if (const std::optional<std::uint32_t> code = find_code(hex_decode, lit, watched)) {
            return *code;
        }
        const std::optional<std::uint32_t> code = find_code(other_, lit, watched);
        return code ? *code | other_bit : no_choice;
    }

    bool is_special;

private:
    Decoder other_;
    std::array<std::uint8_t, 128> choices_{};
};
constexpr std::array group_modes{GroupMode(special_decode, true), GroupMode(no_decode, false)};

std::optional<Registers> encode_group(const ChipPicture& picture, const Group& group, const GroupMode& mode,
                                      bool exact) {
    Registers registers = 0;
    for (std::size_t bank = group.first; bank < group.end; ++bank) {
        Registers choice = mode.exact_choice(picture.lit[bank]);
        if (choice == GroupMode::no_choice && !exact) {
            choice = mode.loose_choice(picture.lit[bank], picture.watched[bank]);
        }
        if (choice == GroupMode::no_choice) {
            return std::nullopt;
        }
        if ((choice & GroupMode::other_bit) != 0) {
            registers |= running << (bank + 1) | (mode.is_special ? group.special_bit : 0);
        }
        registers |= (choice & 0xFU) << (4 * bank);
    }
    return registers;
}

/// Prefers an encoding that lights no unfitted output either.
std::optional<Registers> encode_group(const ChipPicture& picture, const Group& group) {
    for (const bool exact : {true, false}) {
        for (const GroupMode& mode : group_modes) {
            if (const std::optional<Registers> registers = encode_group(picture, group, mode, exact)) {
                return registers;
            }
        }
    }
    return std::nullopt;
}

unsigned banks_with_point(std::span<const Segments> outputs) {
    unsigned banks = 0;
    for (std::size_t bank = 0; bank < outputs.size(); ++bank) {
        banks |= (outputs[bank] & segment_h) != 0 ? 1U << bank : 0U;
    }
    return banks;
}

std::optional<Registers> encode_points(const ChipPicture& picture) {
    const unsigned lit = banks_with_point(picture.lit);
    const auto* pattern = std::ranges::find(point_patterns, lit);
    if (pattern == point_patterns.end()) {
        const unsigned watched = banks_with_point(picture.watched);
        pattern = std::ranges::find_if(point_patterns,
                                       [&](unsigned banks) { return ((banks ^ lit) & watched) == 0; });
    }
    if (pattern == point_patterns.end()) {
        return std::nullopt;
    }
    return static_cast<Registers>(pattern - point_patterns.begin()) << point_shift;
}

Obstacle point_obstacle(const ChipPicture& picture) {
    const unsigned lit = banks_with_point(picture.lit);
    std::vector<std::string> banks;
    for (unsigned bank = 0; bank < picture.lit.size(); ++bank) {
        if ((lit & 1U << bank) != 0) {
            banks.push_back(std::to_string(bank + 1));
        }
    }
    return {static_cast<std::size_t>(std::countr_zero(lit)), segment_h,
            fmt::format("it needs the dots of banks {} on one chip, but an MC14489 lights no dot, any one, "
                        "banks 1 and 2 together, or all five",
                        join(banks)),
            "use fewer dots"};
}

constexpr bool loads_display(std::size_t byte_count) {
    return byte_count % 4 >= 2;
}

/// True if Table 2 has this length for some number of chips.
constexpr bool is_listed(std::size_t byte_count) {
    return byte_count % 2 == 0 ? byte_count >= 4 : byte_count % 12 <= 3;
}

class Mc14489Driver final : public SerialDriver {
public:
    [[nodiscard]] const Font& font() const override { return font_; }
    [[nodiscard]] const SerialFacts& serial_facts() const override { return serial_facts_; }

    [[nodiscard]] std::variant<ChipRegisters, Obstacle> encode(const ChipPicture& picture) const override {
        Registers registers = running | (picture.dim ? 0 : bright);
        for (const Group& group : groups) {
            const std::optional<Registers> banks = encode_group(picture, group);
            if (!banks) {
                return group_obstacle(picture, group);
            }
            registers |= *banks;
        }
        const std::optional<Registers> points = encode_points(picture);
        if (!points) {
            return point_obstacle(picture);
        }
        return ChipRegisters{registers | *points};
    }

    [[nodiscard]] ChipRegisters dark(bool /*ends_chain*/) const override { return {}; }

    void set_brightness(std::span<Registers> chip, unsigned step) const override {
        chip[0] = step == full_brightness ? chip[0] | bright : chip[0] & ~bright;
    }

    [[nodiscard]] std::uint32_t clock_limit_hz(bool low_supply) const override {
        return limits(low_supply).clock_hz;
    }

    [[nodiscard]] std::uint32_t fastest_clock_hz(bool low_supply) const override {
        return static_cast<std::uint32_t>(1s / (2 * limits(low_supply).clock_phase));
    }

    [[nodiscard]] Timing timing(const Hookup& hookup, std::size_t bit_count) const override {
        const Limits limit = limits(hookup.low_supply);
        // The hold makes up what the clocks leave of the Enable low time. For 8 clocks at f MHz, this
        // is the datasheet's 3300 - 7500/f.
        const auto half_periods = static_cast<std::int64_t>(2 * bit_count - 1);
        const auto clocking = half_periods * (500'000'000ns / hookup.clock_hz);
        const auto hold = std::max(limit.enable_margin, limit.enable_low - limit.enable_margin - clocking);
        return {hookup.clock_hz, Edge::rising, limit.enable_margin, hold, limit.enable_high};
    }

    void open(Batch& /*batch*/, const Hookup& /*hookup*/, std::size_t /*chips*/) const override {}

    [[nodiscard]] std::vector<BitString> frames(std::span<const Registers> registers,
                                                bool reset) const override {
        std::vector<BitString> result;
        result.reserve(3);
        const bool lit = std::ranges::any_of(registers, [](Registers chip) { return (chip & running) != 0; });
        if (reset || !lit) {
            result.emplace_back().fill(false, configuration_size(registers.size()));
        }
        // The display register goes first: it holds garbage after power-up, and C0 would light that.
        if (lit) {
            result.push_back(display_frame(registers));
            result.push_back(configuration_frame(registers));
        }
        return result;
    }

    [[nodiscard]] std::size_t frame_size(std::size_t bit_count,
                                         std::optional<std::size_t> like) const override {
        const bool display = like && loads_display(*like / 8);
        std::size_t byte_count = bytes_for(bit_count);
        while (!is_listed(byte_count) || loads_display(byte_count) != display) {
            ++byte_count;
        }
        return 8 * byte_count;
    }

    [[nodiscard]] std::string vet_raw(std::size_t /*chips*/, const BitString& bits) const override {
        if (bits.size() % 8 != 0) {
            refuse("bad transfer {}: what an MC14489 does with a partial byte is unknown; send whole bytes",
                   quote(bits.hex()));
        }
        return is_listed(bits.size() / 8)
                   ? ""
                   : fmt::format("the MC14489 datasheet lists no transfer of {} bytes", bits.size() / 8);
    }

private:
    [[nodiscard]] Obstacle group_obstacle(const ChipPicture& picture, const Group& group) const {
        std::size_t undecoded = group.first;
        for (std::size_t bank = group.first; bank < group.end; ++bank) {
            const auto has = [&](const Decoder& decoder) {
                return find_code(decoder, picture.lit[bank], picture.watched[bank]).has_value();
            };
            if (!has(hex_decode) && !has(special_decode)) {
                if (!has(no_decode)) {
                    return no_such_shape("MC14489", bank, picture.lit[bank]);
                }
                undecoded = bank;
            }
        }
        return {
            undecoded, a_to_g,
            fmt::format("banks {} to {} of an MC14489 cannot mix special decode (cHhJLnoPrUuy-=°) with no "
                        "decode (lamps, _ ] ')",
                        group.first + 1, group.end),
            "move or change one of them"};
    }

    [[nodiscard]] std::size_t configuration_size(std::size_t chips) const {
        return frame_size(24 * chips - 16, std::nullopt);
    }

    [[nodiscard]] BitString display_frame(std::span<const Registers> registers) const {
        const std::size_t size = frame_size(24 * registers.size(), 24);
        BitString frame;
        frame.reserve(size);
        frame.fill(false, size - 24 * registers.size());
        std::for_each(registers.rbegin(), registers.rend(), [&](Registers chip) { frame.append(chip, 24); });
        return frame;
    }

    /// Each chip takes the last of the three bytes that stop in its shift register.
    [[nodiscard]] BitString configuration_frame(std::span<const Registers> registers) const {
        Bytes bytes(configuration_size(registers.size()) / 8);
        for (std::size_t chip = 0; chip < registers.size(); ++chip) {
            bytes[bytes.size() - 1 - 3 * chip] =
                static_cast<std::uint8_t>(registers[chip] >> configuration_shift);
        }
        const std::size_t size = 8 * bytes.size();
        return {std::move(bytes), size};
    }

    Font font_{every_shape()};
    // The marker's last bit is C0, so it latches as a dark configuration.
    SerialFacts serial_facts_{.stages = 24, .default_clock_hz = 1'000'000, .marker = 0xD6B5AE};
};

}  // namespace

const Driver& driver() {
    static const Mc14489Driver instance;
    return instance;
}

}  // namespace dispmc::mc14489
