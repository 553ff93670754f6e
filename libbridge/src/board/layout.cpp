#include "board/layout.hpp"

#include <algorithm>
#include <utility>

#include "support/fail.hpp"
#include "support/strings.hpp"

namespace dispmc {

Segments Digit::fitted() const {
    unsigned result = fixed_point ? segment_h : 0U;
    for (unsigned segment = 0; segment < leds.size(); ++segment) {
        result |= leds[segment].output != 0 ? 1U << segment : 0U;
    }
    return static_cast<Segments>(result);
}

void Layout::add_chain(Chain chain) {
    chain.first_word = word_count;
    chain.first_bank = watched.size();
    word_count += chain.word_count();
    watched.resize(watched.size() + chain.chips * chain.type->banks);
    chains.push_back(std::move(chain));
}

Digit Layout::whole_digit(std::uint32_t bank, bool with_point) const {
    Digit digit;
    while (digit.chain + 1 < chains.size() && chains[digit.chain + 1].first_bank <= bank) {
        ++digit.chain;
    }
    const bool has_point = with_point && type_of(digit).most_points > 0;
    for (unsigned segment = 0; segment < (has_point ? 8U : 7U); ++segment) {
        digit.leds[segment] = {bank, static_cast<Segments>(1U << segment)};
    }
    return digit;
}

std::size_t Layout::find_chain(std::string_view name) const {
    if (name.empty() && chains.size() == 1) {
        return 0;
    }
    std::vector<std::string> names;
    for (const Chain& chain : chains) {
        if (equal_ignoring_case(chain.name, name)) {
            return names.size();
        }
        names.push_back(chain.name);
    }
    if (name.empty()) {
        refuse("no chain is named, and the board has several; name one of: {}", join(names));
    }
    refuse("the board has no chain {}; {}", quote(name), suggest(name, names));
}

std::vector<std::uint32_t> Layout::banks_in_sending_order() const {
    std::vector<std::uint32_t> banks;
    for (const Chain& chain : chains) {
        const ChipType& type = *chain.type;
        for (std::size_t chip = chain.chips; chip-- > 0;) {
            for (std::size_t sent = 0; sent < type.banks; ++sent) {
                const std::size_t bank = type.last_bank_is_sent_first ? type.banks - 1 - sent : sent;
                banks.push_back(static_cast<std::uint32_t>(chain.first_bank + chip * type.banks + bank));
            }
        }
    }
    return banks;
}

std::vector<Registers> Chain::dark_registers() const {
    std::vector<Registers> registers;
    for (std::size_t chip = 0; chip < chips; ++chip) {
        append_chip(registers, *type, driver().dark(chip + 1 == chips));
    }
    return registers;
}

std::vector<Registers> Layout::dark_registers() const {
    std::vector<Registers> registers;
    for (const Chain& chain : chains) {
        std::ranges::copy(chain.dark_registers(), std::back_inserter(registers));
    }
    return registers;
}

const Lamp& Layout::find_lamp(std::string_view name) const {
    if (const auto exact = std::ranges::find(lamps, name, &Lamp::name); exact != lamps.end()) {
        return *exact;
    }
    const auto alike = [&](const Lamp& lamp) { return equal_ignoring_case(lamp.name, name); };
    if (std::ranges::count_if(lamps, alike) == 1) {
        return *std::ranges::find_if(lamps, alike);
    }
    std::vector<std::string> names(lamps.size());
    std::ranges::transform(lamps, names.begin(), &Lamp::name);
    refuse("the board has no lamp {}; {}", quote(name),
           names.empty() ? "name lamps in a board file, and load it with " + call_term("from_file")
                         : suggest(name, names));
}

}  // namespace dispmc
