#pragma once

#include <string>

#include "dispmc/display.hpp"

namespace dispmc::cli {

std::string draw_as_svg(const Snapshot& snapshot);

}  // namespace dispmc::cli
