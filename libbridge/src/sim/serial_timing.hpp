#pragma once

#include "sim/violations.hpp"

namespace dispmc::sim {

/// A serial chip's minimum times, and its one maximum.
struct SerialRules {
    bool samples_on_rise = true;
    /// Enable may move only while Clock is low, and only around whole bytes.
    bool counts_bytes = false;
    Time clock_phase{};
    Time data_setup{};
    Time data_hold{};
    Time enable_setup{};
    Time enable_hold{};
    Time enable_recovery{};
    Time enable_low{};
    Time enable_high{};
    /// After exactly 8 clocks, Enable's hold is at least this less 7.5 periods.
    Time eight_clock_hold{};
    Time output_delay{};  ///< The maximum.
};

/// Checks the edges on Clock, Data In and Enable. Enable starts high and the others low.
class SerialTiming {
public:
    SerialTiming(const SerialRules& rules, Violations& violations) : rules_(rules), violations_(violations) {}

    void clock_edge(Time now, bool high);
    void data_edge(Time now);
    void enable_edge(Time now, bool high);

private:
    void check_frame(Time now);

    SerialRules rules_;
    Violations& violations_;
    bool selected_ = false;
    bool clock_high_ = false;
    std::size_t samples_ = 0;
    Time clock_edge_ = long_ago;
    Time data_edge_ = long_ago;
    Time enable_edge_ = long_ago;
    Time first_sample_ = long_ago;
    Time last_sample_ = long_ago;
};

}  // namespace dispmc::sim
