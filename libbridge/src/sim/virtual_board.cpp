#include "sim/virtual_board.hpp"

#include <algorithm>

#include "support/fail.hpp"
#include "support/strings.hpp"
#include "support/utf8.hpp"
#include "text/font.hpp"

namespace dispmc::sim {
namespace {

std::size_t altered_chain(const Layout& layout, const Settings& settings) {
    return settings.chain.empty() ? 0 : layout.find_chain(settings.chain);
}

/// With another number of chips the described digits mean nothing, so every bank gets one.
Layout as_built(const Layout& described, const Settings& settings) {
    const std::size_t altered = altered_chain(described, settings);
    const Chain& chain = described.chains[altered];
    const std::size_t chips = settings.chips.value_or(chain.chips);
    if (chain.type == ChipType::mc14544 && (chips != chain.chips || settings.fault.kind != FaultKind::none)) {
        refuse("the simulator has no faults or other lengths for an MC14544B row; leave them out");
    }
    if (settings.fault.chip > chips) {
        refuse("cannot put a fault at chip {}: the chain has {}", settings.fault.chip.value_or(0),
               count_of(chips, "chip"));
    }
    if (chips == chain.chips) {
        return described;
    }
    Layout built{.low_supply = described.low_supply};
    for (Chain copy : described.chains) {
        copy.chips = built.chains.size() == altered ? chips : copy.chips;
        built.add_chain(std::move(copy));
    }
    for (const std::uint32_t bank : built.banks_in_sending_order()) {
        built.digits.push_back(built.whole_digit(bank, true));
    }
    return built;
}

bool is_lit(const Picture& picture, const Led& led) {
    return (picture[led.bank] & led.output) != 0;
}

}  // namespace

VirtualBoard::VirtualBoard(const Layout& layout, const Capabilities& adapter, const Settings& settings)
    : layout_(as_built(layout, settings)),
      wiring_(wire(layout_, adapter, "adapter")),
      random_(settings.seed) {
    for (std::size_t index = 0; index < layout_.chains.size(); ++index) {
        const Fault fault = index == altered_chain(layout_, settings) ? settings.fault : Fault{};
        const ChainParts parts{
            layout_.chains[index], wiring_.chains[index], layout_.low_supply, fault, random_, violations_};
        if (parts.lines.enable) {
            levels_.set(*parts.lines.enable);
            chains_.push_back(make_serial_chain(parts));
        } else {
            chains_.push_back(make_mc14544_row(parts));
        }
    }
    power_cycle();
}

void VirtualBoard::drive(Time time, Line line, bool high) {
    if (levels_[line] != high) {
        levels_[line] = high;
        for (const auto& chain : chains_) {
            chain->edge(time, line, high);
        }
    }
}

bool VirtualBoard::sample(Time time) {
    for (std::size_t index = 0; index < chains_.size(); ++index) {
        if (layout_.chains[index].wired_back && chains_[index]->data_out(time)) {
            return true;
        }
    }
    return false;
}

void VirtualBoard::power_cycle() {
    for (const auto& chain : chains_) {
        chain->power_up();
    }
}

Picture VirtualBoard::picture() const {
    Picture picture(layout_.watched.size());
    for (std::size_t index = 0; index < chains_.size(); ++index) {
        chains_[index]->light(std::span(picture).subspan(layout_.chains[index].first_bank));
    }
    return picture;
}

Snapshot VirtualBoard::snapshot() const {
    const Picture outputs = picture();
    Snapshot snapshot;
    for (const Digit& digit : layout_.digits) {
        unsigned lit = digit.fixed_point ? segment_h : 0U;
        for (unsigned segment = 0; segment < digit.leds.size(); ++segment) {
            lit |= is_lit(outputs, digit.leds[segment]) ? 1U << segment : 0U;
        }
        snapshot.digits.push_back({static_cast<Segments>(lit), digit.fitted()});
        append_utf8(snapshot.text, character_of(lit & a_to_g));
        snapshot.text += (lit & segment_h) != 0 ? "." : "";
    }
    for (const Lamp& lamp : layout_.lamps) {
        snapshot.lamps.push_back({lamp.name, is_lit(outputs, lamp.led)});
    }
    snapshot.dim = std::ranges::any_of(chains_, [](const auto& chain) { return chain->dim(); });
    return snapshot;
}

}  // namespace dispmc::sim
