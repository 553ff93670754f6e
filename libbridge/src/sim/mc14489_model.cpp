#include "sim/mc14489_model.hpp"

#include "sim/decoder.hpp"

namespace dispmc::sim {
namespace {

using namespace std::chrono_literals;

// clang-format off
//                        0123456789ABCDEF
constexpr Decoder hex{   "#.##.######.#.##",
                         "#####..####..#..",
                         "##.#########.#..",
                         "#.##.##.##.####.",
                         "#.#...#.#.######",
                         "#...###.#####.##",
                         "..#####.####.###"};
//                         cHhJLnoPrUuy-=°
constexpr Decoder special{"........#......#",
                          "..#.#...#.#.#..#",
                          "..###.##..###...",
                          ".#..##.#..###.#.",
                          ".###########....",
                          "..##.#..#.#.#..#",
                          ".###..####..####"};
// clang-format on

}  // namespace

SerialRules Mc14489Model::rules(bool low_supply) {
    const auto pick = [&](Time at_5_volts, Time at_3_volts) { return low_supply ? at_3_volts : at_5_volts; };
    return {.samples_on_rise = true,
            .counts_bytes = true,
            .clock_phase = pick(125ns, 167ns),
            .data_setup = pick(40ns, 50ns),
            .data_hold = pick(40ns, 50ns),
            .enable_setup = pick(100ns, 150ns),
            .enable_hold = pick(100ns, 150ns),
            .enable_recovery = pick(100ns, 150ns),
            .enable_low = pick(3400ns, 4500ns),
            .enable_high = pick(150ns, 300ns),
            .eight_clock_hold = pick(3300ns, 4350ns),
            .output_delay = pick(80ns, 140ns)};
}

Mc14489Model::Mc14489Model(std::mt19937& random)
    : register_(static_cast<std::uint32_t>(random())),
      display_(random() & 0xFFFFFFU),
      configuration_(random() & 0xFEU) {}

void Mc14489Model::latch() {
    if (clocks_ > 0 && clocks_ % 8 == 0) {
        if (clocks_ % 32 >= 16) {
            display_ = register_.content();
        } else {
            configuration_ = register_.content() & 0xFFU;
            awaits_reset_ = awaits_reset_ && configured(0);
        }
    }
    clocks_ = 0;
}

Segments Mc14489Model::lit(std::size_t bank) const {
    if (!running()) {
        return 0;
    }
    const unsigned nibble = display_ >> (4 * bank) & 0xFU;
    auto outputs = static_cast<Segments>(nibble);
    if (!configured(bank + 1)) {
        outputs = decode(hex, nibble);
    } else if (configured(bank < 3 ? 6 : 7)) {
        outputs = decode(special, nibble);
    }
    const unsigned h = display_ >> 20U & 7U;
    return h == bank + 1 || h == 7 || (h == 6 && bank < 2) ? outputs | segment_h : outputs;
}

}  // namespace dispmc::sim
