// Registers holds the BCD code, and above it whether to raise BI.
#include "chips/driver.hpp"
#include "support/fail.hpp"
#include "support/strings.hpp"

namespace dispmc {
namespace {

using namespace std::chrono_literals;

// The truth table. Codes 11 to 15 are blank as well.
constexpr std::array<Segments, 11> decode{segments("abcdef"), segments("bc"),   segments("abdeg"),
                                          segments("abcdg"),  segments("bcfg"), segments("acdfg"),
                                          segments("acdefg"), segments("abc"),  segments("abcdefg"),
                                          segments("abcdfg"), segments("")};
constexpr Registers blank_code = 10;
constexpr Registers blanking = 0x10;

class Mc14544Driver final : public Driver {
public:
    [[nodiscard]] const ChipFacts& facts() const override { return facts_; }

    [[nodiscard]] std::variant<Registers, Obstacle> encode(const ChipPicture& picture) const override {
        if (const std::optional<std::uint32_t> code = best_code(decode, picture.lit[0], picture.watched[0])) {
            return *code;
        }
        return no_such_shape(facts_, 0, picture.lit[0]);
    }

    /// The blank code darkens a row whose BI the adapter does not drive.
    [[nodiscard]] Registers dark(bool /*ends_chain*/) const override { return blank_code | blanking; }

    void load(Batch& batch, const Link& link, std::span<const Registers> registers,
              const ShowOptions& /*options*/) const override {
        // The datasheet's times are for 5 V. It has none for less, so those get four times as long.
        const int slowness = link.low_supply ? 4 : 1;
        const auto ld_pulse = 250ns * slowness;
        const auto hold = 80ns * slowness;

        const ChainLines& lines = link.lines;
        if (lines.ph && link.chain->row.readout == Readout::lcd) {
            batch.wave(link.chain->row.ph_hz);
        }
        for (std::size_t chip = registers.size(); chip-- > 0;) {
            for (std::size_t bit = 0; bit < lines.bcd.size(); ++bit) {
                batch.level(lines.bcd[bit], (registers[chip] >> bit & 1U) != 0);
            }
            batch.level(lines.ld[chip], true, ld_pulse);
            batch.level(lines.ld[chip], false, hold);
        }
        if (lines.bi) {
            batch.level(*lines.bi, (registers[0] & blanking) != 0);
        }
    }

    [[nodiscard]] std::string vet_raw(const Chain& chain, const BitString& bits) const override {
        if (bits.size() != 4 * chain.chips) {
            refuse("bad transfer {}: this MC14544B row takes {}, the last chip's first", quote(bits.hex()),
                   count_of(chain.chips, "hex digit"));
        }
        return "";
    }

    void send(Batch& batch, const Link& link, const BitString& bits, bool /*read*/) const override {
        std::vector<Registers> codes;
        for (std::size_t end = bits.size(); end > 0; end -= 4) {
            codes.push_back(bits.word(end - 4, 4));
        }
        load(batch, link, codes, {});
    }

private:
    ChipFacts facts_{.name = "MC14544B", .banks = 1, .shapes = shape_set(decode)};
};

}  // namespace

const Driver& mc14544_driver() {
    static const Mc14544Driver driver;
    return driver;
}

}  // namespace dispmc
