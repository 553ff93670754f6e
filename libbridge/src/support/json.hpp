#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace dispmc {

using Json = nlohmann::ordered_json;

/// One line, with its line end. Bytes that are not UTF-8 become U+FFFD.
std::string json_line(const Json& value);

}  // namespace dispmc
