#include "board/layout.hpp"

#include <algorithm>

#include "chips/driver.hpp"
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
    chain.first_chip = chip_count;
    chain.first_bank = watched.size();
    chain.row.ld.resize(chain.type == ChipType::mc14544 ? chain.chips : 0);
    chip_count += chain.chips;
    watched.resize(watched.size() + chain.chips * driver_for(chain.type).facts().banks);
    chains.push_back(std::move(chain));
}

Digit Layout::whole_digit(std::uint32_t bank, bool with_point) const {
    Digit digit;
    while (digit.chain + 1 < chains.size() && chains[digit.chain + 1].first_bank <= bank) {
        ++digit.chain;
    }
    const bool has_point = with_point && driver_for(chains[digit.chain].type).facts().has_points;
    for (unsigned segment = 0; segment < (has_point ? 8U : 7U); ++segment) {
        digit.leds[segment] = {bank, static_cast<Segments>(1U << segment)};
    }
    return digit;
}

std::optional<std::size_t> Layout::lone_fixed_point() const {
    if (std::ranges::count(digits, true, &Digit::fixed_point) != 1) {
        return std::nullopt;
    }
    return std::ranges::find(digits, true, &Digit::fixed_point) - digits.begin();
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
        const ChipFacts& facts = driver_for(chain.type).facts();
        for (std::size_t chip = chain.chips; chip-- > 0;) {
            for (std::size_t sent = 0; sent < facts.banks; ++sent) {
                const std::size_t bank = facts.last_bank_is_sent_first ? facts.banks - 1 - sent : sent;
                banks.push_back(static_cast<std::uint32_t>(chain.first_bank + chip * facts.banks + bank));
            }
        }
    }
    return banks;
}

}  // namespace dispmc
