#pragma once

#include "capture/readers/capture.hpp"
#include "sim/serial_timing.hpp"

namespace dispmc::capture {

/// Judges the times that `BasicSerialTiming` measures, allowing for the sample rate, and keeps the worst
/// case and the count of each rule.
class TimingTally {
public:
    TimingTally(const SerialRules& rules, const Capture& capture) : rules_(rules), capture_(capture) {}

    void add(PinTime now, const sim::SerialRule& rule);

    void require(PinTime now, const sim::SerialRule& rule, PinTime since, PinTime least) {
        if (since != sim::long_ago && least > PinTime{}) {
            // Nearly every time is lawful, and no worse than an earlier one.
            const PinTime margin = now - since - least;
            if (margin < PinTime{} || margin < records_[rule.index].worst.margin) {
                measure(rule, {now, now - since, least, margin});
            }
            if (rule.limit == &SerialRules::clock_phase) {
                extend_run(now, since);
            }
        }
    }

    void allow(PinTime now, const sim::SerialRule& rule, PinTime since, PinTime most) {
        if (most > PinTime{}) {
            measure(rule, {now, now - since, most, most - (now - since)});
        }
    }

    /// A time that would break the rule, if the capture showed that it is the one that the rule means.
    void leave_open(const sim::SerialRule& rule, PinTime measured);

    void end_period();
    /// The worst of each kind since the last call.
    std::vector<std::string> take_violations();
    void summarise(DecodedChain& chain) const;

private:
    struct Measure {
        PinTime at{};
        PinTime actual{};
        PinTime limit{};
        PinTime margin = PinTime::max();
        std::int64_t half_periods = 2;  ///< For a run of clock phases.

        [[nodiscard]] double actual_ns() const;
        [[nodiscard]] double limit_ns() const;
    };

    struct RuleCounts {
        Measure worst;
        std::optional<Measure> untaken;
        std::optional<Measure> open;
        std::uint64_t violations = 0;
        PinTime first_violation{};
    };

    void measure(const sim::SerialRule& rule, const Measure& measure);
    void extend_run(PinTime now, PinTime since);
    [[nodiscard]] DecodedTiming::Verdict judge(const sim::SerialRule& rule, const Measure& measure) const;
    [[nodiscard]] std::optional<DecodedTiming> timing_of(const sim::SerialRule& rule) const;
    static void count(RuleCounts& record, const Measure& measure);

    SerialRules rules_;
    const Capture& capture_;
    std::array<RuleCounts, sim::serial_rules.size()> records_{};
    /// Clock phases in a row. Their sum is known to a sample, just as one of them is.
    Measure run_;
    Measure worst_run_;
};

}  // namespace dispmc::capture
