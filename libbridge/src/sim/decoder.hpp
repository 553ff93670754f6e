#pragma once

#include <array>
#include <string_view>

#include "text/segments.hpp"

namespace dispmc::sim {

/// A decoder as a truth table: a row for each of the outputs a to g, with a '#' in the column of each
/// code that lights it. The models keep their own tables in this form, so that they test the encoders'.
using Decoder = std::array<std::string_view, 7>;

constexpr Segments decode(const Decoder& decoder, unsigned code) {
    unsigned lit = 0;
    for (unsigned output = 0; output < decoder.size(); ++output) {
        lit |= decoder[output][code] == '#' ? 1U << output : 0U;
    }
    return static_cast<Segments>(lit);
}

}  // namespace dispmc::sim
