#pragma once

#include <string>

#include "dispmc/display.hpp"

namespace dispmc::cli {

/// The digits in three lines of ASCII, then the lamps, then a line that says that this is simulated.
/// In colour, the unlit segments show faintly too.
std::string draw_for_terminal(const Snapshot& snapshot, bool colour, std::size_t width);

}  // namespace dispmc::cli
