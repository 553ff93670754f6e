// Finding the fewest frames is a set cover. A seeded local search solves it chip by chip, with one more frame
// whenever a chip does not come out.
#include "display/inspection_plan.hpp"

#include <algorithm>
#include <bit>
#include <bitset>
#include <random>
#include <set>

#include "sim/leds.hpp"

namespace dispmc::qa {
namespace {

/// One chip's outputs, with a byte for each bank.
using Outputs = std::uint64_t;
constexpr Outputs anode_a = 0x0101010101010101;

constexpr Outputs on_bank(std::size_t bank, unsigned outputs) {
    return Outputs{outputs} << 8 * bank;
}

constexpr Segments bank_of(Outputs outputs, std::size_t bank) {
    return static_cast<Segments>(outputs >> 8 * bank);
}

Outputs on_dots(unsigned banks) {
    Outputs outputs = 0;
    for (std::size_t bank = 0; banks >> bank != 0; ++bank) {
        outputs |= on_bank(bank, (banks >> bank & 1U) * segment_h);
    }
    return outputs;
}

std::variant<ChipRegisters, Obstacle> encode_chip(const Chain& chain, std::size_t chip,
                                                  std::span<const Segments> lit) {
    const Picture all(lit.size(), a_to_g | segment_h);
    return chain.driver().encode({lit, all, false, chip + 1 == chain.chips});
}

/// Characters that an eye or a camera reads surely, and that tell each two of a to g apart. The tails of 6, 7
/// and 9 differ between makers, so those serve only a chip without an A.
std::vector<Segments> plain_shapes(const Font& font, bool blanks_zero) {
    std::vector<Segments> shapes;
    for (const char character : std::string_view(font.shape_of('A') ? "8012345A" : "8012345679")) {
        if (character != '0' || !blanks_zero) {
            shapes.push_back(font.shape_of(static_cast<char32_t>(character)).value_or(0));
        }
    }
    return shapes;
}

std::vector<unsigned> dots_of(const Layout& layout, const Chain& chain, std::size_t chip,
                              const Picture& fitted) {
    const std::size_t banks = chain.type->banks;
    const std::size_t first = chain.first_bank + chip * banks;
    unsigned with_led = 0;
    unsigned kept_dark = 0;
    for (std::size_t bank = 0; bank < banks; ++bank) {
        with_led |= (fitted[first + bank] & segment_h) != 0 ? 1U << bank : 0U;
        kept_dark |=
            (layout.watched[first + bank] & ~fitted[first + bank] & segment_h) != 0 ? 1U << bank : 0U;
    }
    std::vector<unsigned> dots{0};
    for (unsigned set = 1; set < 1U << banks; ++set) {
        Picture lit(banks);
        for (std::size_t bank = 0; bank < banks; ++bank) {
            lit[bank] = bank_of(on_dots(set), bank);
        }
        if ((set & with_led) != 0 && (set & kept_dark) == 0 &&
            std::holds_alternative<ChipRegisters>(encode_chip(chain, chip, lit))) {
            dots.push_back(set);
        }
    }
    std::iter_swap(dots.begin(), std::ranges::max_element(
                                     dots, {}, [&](unsigned set) { return std::popcount(set & with_led); }));
    return dots;
}

/// Something that one of the frames must do: leave one of `dark` dark while its partner is driven, or light
/// one of `lit` while its partner is not. The partner is `distance` bits up; at 0 there is none.
struct Need {
    Outputs lit = 0;
    Outputs dark = 0;
    std::size_t distance = 0;

    [[nodiscard]] bool is_met_by(Outputs outputs) const {
        const Outputs differing = distance == 0 ? ~Outputs{0} : outputs ^ outputs >> distance;
        return (differing & ((outputs & lit) | (~outputs & dark))) != 0;
    }
};

/// Adds the needs of one kind of line, of which the n-th is `first` moved up n times `pitch` bits.
void need_differences(std::vector<Need>& needs, Outputs fitted, Outputs first, std::size_t pitch) {
    for (std::size_t low = 0; low < 8; ++low) {
        for (std::size_t high = low + 1; high < 8; ++high) {
            const std::size_t distance = (high - low) * pitch;
            const Outputs low_leds = fitted & first << low * pitch;
            const Outputs high_leds = fitted >> distance & first << low * pitch;
            // Where both lines have an LED, a bridge shows whichever level wins.
            if (const Outputs both = low_leds & high_leds; both != 0) {
                needs.push_back({both, both, distance});
            } else if (low_leds != 0 && high_leds != 0) {
                needs.push_back({high_leds, low_leds, distance});
            }
        }
    }
}

/// Only those that the chip can meet.
std::vector<Need> needs_of(const Palette& palette, Outputs fitted) {
    std::vector<Need> needs(64);
    for (std::size_t bit = 0; bit < needs.size(); ++bit) {
        needs[bit].lit = fitted & Outputs{1} << bit;
    }
    for (std::size_t anode = 0; anode < 8; ++anode) {
        needs.push_back({.dark = fitted & anode_a << anode});
    }
    need_differences(needs, fitted, anode_a, 1);
    need_differences(needs, fitted, on_bank(0, 0xFF), 8);

    std::vector<Outputs> samples;
    for (std::size_t bank = 0; bank < palette.shapes.size(); ++bank) {
        for (const Segments shape : palette.shapes[bank]) {
            for (const unsigned dots : palette.dots) {
                samples.push_back(on_bank(bank, shape) | on_dots(dots));
            }
        }
    }
    std::erase_if(needs, [&](const Need& need) {
        return std::ranges::none_of(samples, [&](Outputs sample) { return need.is_met_by(sample); });
    });
    return needs;
}

class Planner {
public:
    explicit Planner(const Layout& layout)
        : palettes_(palettes_of(layout)), fitted_(sim::fitted_outputs(layout)) {}

    /// Empty if the search found no plan of `count` frames. The first `fixed` of them light all that they
    /// can.
    std::vector<Picture> plan(std::size_t count, std::size_t fixed) {
        std::vector<Picture> pictures(count, Picture(fitted_.size()));
        taken_.clear();
        for (const Palette& palette : palettes_) {
            frames_.assign(count, on_dots(palette.dots.front()));
            if (!search(palette, fixed)) {
                return {};
            }
            for (std::size_t bank = 0; bank < palette.shapes.size(); ++bank) {
                for (std::size_t frame = 0; frame < count; ++frame) {
                    pictures[frame][palette.first_bank + bank] = bank_of(frames_[frame], bank);
                }
                if (is_digit(palette, bank)) {
                    taken_.insert(history_of(bank));
                }
            }
        }
        return pictures;
    }

private:
    using Met = std::bitset<128>;

    /// Changes one shape or the dots of one frame at a time, and keeps what is no worse.
    bool search(const Palette& palette, std::size_t fixed) {
        constexpr int most_moves = 4000;
        // Now and then a worse one is kept, to get out of a dead end.
        constexpr unsigned moves_per_kick = 200;
        const std::size_t banks = palette.shapes.size();
        Outputs fitted = 0;
        for (std::size_t bank = 0; bank < banks; ++bank) {
            fitted |= on_bank(bank, fitted_[palette.first_bank + bank]);
            for (Outputs& frame : frames_) {
                frame |= on_bank(bank, palette.shapes[bank].front());
            }
        }
        needs_ = needs_of(palette, fitted);
        met_.assign(frames_.size(), met_by(frames_[0]));

        std::size_t left = shortfall(palette);
        for (int move = 0; left > 0 && move < most_moves; ++move) {
            const std::size_t index = fixed + random_() % (frames_.size() - fixed);
            const std::pair before(frames_[index], met_[index]);
            frames_[index] = varied(frames_[index], palette);
            met_[index] = met_by(frames_[index]);
            if (const std::size_t now = shortfall(palette); now <= left || random_() % moves_per_kick == 0) {
                left = now;
            } else {
                std::tie(frames_[index], met_[index]) = before;
            }
        }
        return left == 0;
    }

    Outputs varied(Outputs frame, const Palette& palette) {
        const auto any_of = [&](const auto& choices) { return choices[random_() % choices.size()]; };
        const std::size_t bank = random_() % (palette.shapes.size() + 1);
        return bank < palette.shapes.size()
                   ? (frame & ~on_bank(bank, a_to_g)) | on_bank(bank, any_of(palette.shapes[bank]))
                   : (frame & ~(anode_a << 7U)) | on_dots(any_of(palette.dots));
    }

    [[nodiscard]] Met met_by(Outputs frame) const {
        Met met;
        for (std::size_t index = 0; index < needs_.size(); ++index) {
            met[index] = needs_[index].is_met_by(frame);
        }
        return met;
    }

    /// The needs that no frame meets, and the digits that look like another in every frame.
    [[nodiscard]] std::size_t shortfall(const Palette& palette) const {
        Met met;
        for (const Met& part : met_) {
            met |= part;
        }
        std::size_t count = needs_.size() - met.count();
        std::array<std::uint64_t, sizeof(Outputs)> histories{};
        for (std::size_t bank = 0; bank < palette.shapes.size(); ++bank) {
            if (is_digit(palette, bank)) {
                histories[bank] = history_of(bank);
                count +=
                    taken_.contains(histories[bank]) || std::ranges::count(histories, histories[bank]) > 1
                        ? 1U
                        : 0U;
            }
        }
        return count;
    }

    /// The bank's shapes in the last nine frames, which is more than any board takes.
    [[nodiscard]] std::uint64_t history_of(std::size_t bank) const {
        std::uint64_t history = 0;
        for (const Outputs frame : frames_) {
            history = history << 7U | (bank_of(frame, bank) & a_to_g);
        }
        return history;
    }

    [[nodiscard]] bool is_digit(const Palette& palette, std::size_t bank) const {
        return (fitted_[palette.first_bank + bank] & a_to_g) == a_to_g;
    }

    std::vector<Palette> palettes_;
    Picture fitted_;
    std::mt19937 random_;
    std::set<std::uint64_t> taken_;  ///< The histories of the digits on the chips that are done.

    // Of the chip in hand.
    std::vector<Need> needs_;
    std::vector<Outputs> frames_;
    std::vector<Met> met_;
};

}  // namespace

std::vector<Palette> palettes_of(const Layout& layout) {
    const Picture fitted = sim::fitted_outputs(layout);
    std::vector<bool> is_whole_digit(fitted.size());
    for (const Digit& digit : std::span(layout.digits).subspan(layout.first_whole_digit())) {
        is_whole_digit[digit.leds[0].bank] = true;
    }
    std::vector<Palette> palettes;
    for (const Chain& chain : layout.chains) {
        for (std::size_t chip = 0; chip < chain.chips; ++chip) {
            Palette palette{.first_bank = chain.first_bank + chip * chain.type->banks,
                            .dots = dots_of(layout, chain, chip, fitted)};
            for (std::size_t bank = palette.first_bank; palette.shapes.size() < chain.type->banks; ++bank) {
                std::vector<Segments>& shapes = palette.shapes.emplace_back();
                if (fitted[bank] != 0) {
                    shapes = plain_shapes(chain.driver().font(), std::ranges::count(chain.ripple, chip) > 0);
                }
                if (!is_whole_digit[bank]) {
                    shapes.push_back(0);
                }
            }
            palettes.push_back(std::move(palette));
        }
    }
    return palettes;
}

std::vector<Picture> plan_inspection(const Layout& layout) {
    Planner planner(layout);
    // A dead segment is easiest to see among eights, so they come first if that costs no frame. A BCD row
    // gets them even if it does: nothing else tests its inputs, and only an 8 or a 9 raises input D.
    const bool needs_eights =
        !std::ranges::all_of(layout.chains, [](const Chain& chain) { return chain.driver().serial(); });
    // An LED must be seen both lit and dark, so one frame never does.
    for (std::size_t count = 2;; ++count) {
        std::vector<Picture> pictures = planner.plan(count, 1);
        if (pictures.empty() && !needs_eights) {
            pictures = planner.plan(count, 0);
        }
        if (!pictures.empty()) {
            return pictures;
        }
    }
}

std::vector<Registers> encode_exactly(const Layout& layout, const Picture& outputs) {
    std::vector<Registers> registers;
    for (const Chain& chain : layout.chains) {
        const std::size_t banks = chain.type->banks;
        for (std::size_t chip = 0; chip < chain.chips; ++chip) {
            append_chip(
                registers, *chain.type,
                std::get<ChipRegisters>(encode_chip(
                    chain, chip, std::span(outputs).subspan(chain.first_bank + chip * banks, banks))));
        }
    }
    return registers;
}

}  // namespace dispmc::qa
