#include "status.hpp"

#include <array>

namespace dispmc::cli {

Status status_of(ErrorKind kind) {
    switch (kind) {
        case ErrorKind::input:
            return Status::bad_input;
        case ErrorKind::mismatch:
            return Status::board_failed;
        default:
            return Status::station_failed;
    }
}

std::string_view name_of(ErrorKind kind) {
    constexpr std::array<std::string_view, 9> names{"input",   "not-found", "access", "busy",    "gone",
                                                    "timeout", "protocol",  "io",     "mismatch"};
    return names.at(static_cast<std::size_t>(kind));
}

}  // namespace dispmc::cli
