#include "sim/mc14499_model.hpp"

#include "sim/decoder.hpp"

namespace dispmc::sim {
namespace {

using namespace std::chrono_literals;

// clang-format off
//                      0123456789AI‖U-
constexpr Decoder code{"#.##.######.....",
                       "#####..####.##..",
                       "##.########.##..",
                       "#.##.##.##...#..",
                       "#.#...#.#.####..",
                       "#...###.######..",
                       "..#####.###...#."};
// clang-format on

}  // namespace

SerialRules Mc14499Model::rules(bool /*low_supply*/) {
    return {.samples_on_rise = false,
            .clock_phase = 2us,
            .data_setup = 200ns,
            .data_hold = 1us,
            .enable_setup = 200ns,
            .enable_hold = 200ns};
}

Mc14499Model::Mc14499Model(std::mt19937& random)
    : register_(static_cast<std::uint32_t>(random())), latches_(random() & 0xFFFFFU) {}

Segments Mc14499Model::lit(std::size_t bank) const {
    const Segments outputs = decode(code, latches_ >> (4 * (3 - bank)) & 0xFU);
    return dot(bank) && !cascading() ? outputs | segment_h : outputs;
}

}  // namespace dispmc::sim
