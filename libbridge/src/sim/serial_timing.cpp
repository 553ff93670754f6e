#include "sim/serial_timing.hpp"

namespace dispmc::sim {

void SerialTiming::clock_edge(Time now, bool high) {
    if (selected_) {
        violations_.require(now, high ? "clock low" : "clock high", clock_edge_, rules_.clock_phase);
        violations_.require(now, "Enable set-up", enable_edge_, rules_.enable_setup);
        if (high == rules_.samples_on_rise) {
            violations_.require(now, "data set-up", data_edge_, rules_.data_setup);
            first_sample_ = samples_++ == 0 ? now : first_sample_;
            last_sample_ = now;
        }
    } else {
        violations_.require(now, "Enable recovery", enable_edge_, rules_.enable_recovery);
    }
    clock_edge_ = now;
    clock_high_ = high;
}

void SerialTiming::data_edge(Time now) {
    violations_.require(now, "data hold", last_sample_, rules_.data_hold);
    data_edge_ = now;
}

void SerialTiming::enable_edge(Time now, bool high) {
    if (rules_.counts_bytes && clock_high_) {
        violations_.add(now, "Enable moved while Clock was high");
    }
    if (high) {
        violations_.require(now, "Enable hold", clock_edge_, rules_.enable_hold);
        violations_.require(now, "Enable low", enable_edge_, rules_.enable_low);
        check_frame(now);
    } else {
        violations_.require(now, "Enable recovery", clock_edge_, rules_.enable_recovery);
        violations_.require(now, "Enable high", enable_edge_, rules_.enable_high);
    }
    selected_ = !high;
    enable_edge_ = now;
    samples_ = 0;
}

void SerialTiming::check_frame(Time now) {
    if (!rules_.counts_bytes) {
        return;
    }
    if (samples_ == 0) {
        violations_.add(now, "Enable pulsed without a clock");
    } else if (samples_ % 8 != 0) {
        violations_.add(now, "Enable rose after a partial byte");
    } else if (samples_ == 8) {
        const Time seven_periods = last_sample_ - first_sample_;
        violations_.require(now, "Enable hold after 8 clocks", clock_edge_,
                            rules_.eight_clock_hold - seven_periods - seven_periods / 14);
    }
}

}  // namespace dispmc::sim
