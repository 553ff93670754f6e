#pragma once

#include <cstdlib>
#include <optional>
#include <string>

namespace dispmc::cli {

/// An empty variable counts as not set.
inline std::optional<std::string> variable(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr && *value != '\0' ? std::optional<std::string>(value) : std::nullopt;
}

}  // namespace dispmc::cli
