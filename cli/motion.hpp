#pragma once

#include <optional>
#include <vector>

#include "io/interrupt.hpp"
#include "session.hpp"

namespace dispmc::cli {

/// Frames shown one after another, round and round.
struct Motion {
    std::vector<Frame> frames;
    /// Printed as each frame appears, if there are any.
    std::vector<std::string> captions;
    Clock::duration interval{};
    std::optional<std::uint64_t> rounds;
    std::optional<Clock::duration> duration;
    /// However it ends, the first frame is what stays lit.
    bool ends_on_first = false;
    ShowOptions options;
};

/// Plays until the rounds or the duration are over, or an interrupt comes; then answers.
Status play(Session& session, const Motion& motion);

}  // namespace dispmc::cli
