// MC14544Bs on one BCD bus, each with its own LD.
#include <algorithm>

#include "sim/chain_model.hpp"
#include "sim/decoder.hpp"

namespace dispmc::sim {
namespace {

using namespace std::chrono_literals;

// clang-format off
//                     0123456789
constexpr Decoder bcd{"#.##.#####......",
                      "#####..###......",
                      "##.#######......",
                      "#.##.##.##......",
                      "#.#...#.#.......",
                      "#...###.##......",
                      "..#####.##......"};
// clang-format on

struct Mc14544Model {
    unsigned latched = 0;
    bool ld = false;
    Time ld_edge = long_ago;

    [[nodiscard]] bool rbo(bool rbi) const { return rbi && latched == 0; }

    [[nodiscard]] Segments outputs(bool rbi, bool bi, bool ph) const {
        const Segments lit = bi || rbo(rbi) ? Segments{0} : decode(bcd, latched);
        return ph ? lit ^ a_to_g : lit;
    }
};

class Mc14544Row final : public ChainModel {
public:
    explicit Mc14544Row(const ChainParts& parts)
        : lines_(parts.lines),
          readout_(parts.chain.row.readout),
          ripple_(parts.chain.row.ripple),
          random_(parts.random),
          violations_(parts.violations),
          chips_(parts.chain.chips),
          ph_(!lines_.ph && readout_ == Readout::common_anode) {}

    void power_up() override {
        for (Mc14544Model& chip : chips_) {
            chip.latched = chip.ld ? bus_ : random_() % 16;
        }
    }

    void edge(Time now, Line line, bool high) override {
        if (const auto* bit = std::ranges::find(lines_.bcd, line); bit != lines_.bcd.end()) {
            bus_ ^= 1U << (bit - lines_.bcd.begin());
            violations_.require(now, "BCD hold", last_latch_, 80ns);
        } else if (const auto ld = std::ranges::find(lines_.ld, line); ld != lines_.ld.end()) {
            Mc14544Model& chip = chips_[static_cast<std::size_t>(ld - lines_.ld.begin())];
            if (!high) {
                violations_.require(now, "LD pulse", chip.ld_edge, 250ns);
                last_latch_ = now;
            }
            chip.ld = high;
            chip.ld_edge = now;
        } else {
            bi_ = line == lines_.bi ? high : bi_;
            ph_ = line == lines_.ph ? high : ph_;
            return;
        }
        for (Mc14544Model& chip : chips_) {
            chip.latched = chip.ld ? bus_ : chip.latched;
        }
    }

    /// A segment shows where its output differs from the common electrode.
    void light(std::span<Segments> banks) const override {
        const bool common = readout_ == Readout::lcd ? ph_ : readout_ == Readout::common_anode;
        const auto show = [&](std::size_t chip, bool rbi) {
            banks[chip] = chips_[chip].outputs(rbi, bi_, ph_) ^ (common ? a_to_g : Segments{0});
        };
        for (std::size_t chip = 0; chip < chips_.size(); ++chip) {
            show(chip, false);
        }
        bool rbi = true;
        for (const std::size_t chip : ripple_) {
            show(chip, rbi);
            rbi = chips_[chip].rbo(rbi);
        }
    }

private:
    ChainLines lines_;
    Readout readout_;
    std::vector<std::size_t> ripple_;
    std::mt19937& random_;
    Violations& violations_;
    std::vector<Mc14544Model> chips_;
    unsigned bus_ = 0;
    bool bi_ = false;
    bool ph_;
    Time last_latch_ = long_ago;
};

}  // namespace

std::unique_ptr<ChainModel> make_mc14544_row(const ChainParts& parts) {
    return std::make_unique<Mc14544Row>(parts);
}

}  // namespace dispmc::sim
