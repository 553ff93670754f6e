#pragma once

#include "dispmc/display.hpp"
#include "support/json.hpp"

namespace dispmc {

/// `text`, `segments` (the lit ones of each digit, as letters), `lamps` and `dim`.
Json to_json(const Snapshot& snapshot);

}  // namespace dispmc
