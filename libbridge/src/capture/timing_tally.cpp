#include "capture/timing_tally.hpp"

#include <cmath>
#include <utility>

namespace dispmc::capture {
namespace {

double to_tenths_of_ns(PinTime time, std::int64_t halves) {
    return std::round(static_cast<double>(time.count()) / 50 / static_cast<double>(halves)) / 10;
}

bool is_maximum(const sim::SerialRule& rule) {
    return rule.index == sim::rule::output_delay.index;
}

}  // namespace

double TimingTally::Measure::actual_ns() const {
    return to_tenths_of_ns(actual, half_periods);
}

double TimingTally::Measure::limit_ns() const {
    return to_tenths_of_ns(limit, half_periods);
}

/// These rules go by Clock's level or its count, which a pulse between two samples would change.
void TimingTally::add(PinTime now, const sim::SerialRule& rule) {
    if (!capture_.sampling.can_hide(rules_.clock_phase)) {
        count(records_[rule.index], {.at = now});
    }
}

void TimingTally::leave_open(const sim::SerialRule& rule, PinTime measured) {
    records_[rule.index].open = Measure{.actual = measured, .limit = rules_.*rule.limit};
}

void TimingTally::measure(const sim::SerialRule& rule, const Measure& measure) {
    RuleCounts& record = records_[rule.index];
    if (measure.margin < record.worst.margin) {
        record.worst = measure;
    }
    if (measure.margin < PinTime{} && judge(rule, measure) == DecodedTiming::Verdict::violated) {
        count(record, measure);
    }
}

/// Keeps the run that falls furthest short of the time that its phases need.
void TimingTally::extend_run(PinTime now, PinTime since) {
    if (run_.at != since || run_.margin >= PinTime{}) {
        run_ = {.half_periods = 0};
    }
    run_.at = now;
    run_.actual += now - since;
    run_.limit += rules_.clock_phase;
    run_.margin = run_.actual - run_.limit;
    if (++run_.half_periods > 1 && run_.margin < worst_run_.margin) {
        worst_run_ = run_;
    }
}

void TimingTally::end_period() {
    const Measure run = std::exchange(worst_run_, {});
    run_ = {};
    if (!records_[sim::rule::clock_high.index].untaken && !records_[sim::rule::clock_low.index].untaken) {
        measure(sim::rule::clock_period, run);
    }
}

void TimingTally::count(RuleCounts& record, const Measure& measure) {
    if (record.violations++ == 0) {
        record.first_violation = measure.at;
    }
    if (!record.untaken || measure.margin < record.untaken->margin) {
        record.untaken = measure;
    }
}

DecodedTiming::Verdict TimingTally::judge(const sim::SerialRule& rule, const Measure& measure) const {
    // The hold after 8 clocks has a limit that comes from 15/14 of another measured time.
    const double errors = rule.index == sim::rule::eight_clock_hold.index ? 1 + 15.0 / 14 : 1;
    return capture_.sampling.judge(measure.actual, measure.limit, is_maximum(rule), errors);
}

std::vector<std::string> TimingTally::take_violations() {
    std::vector<std::string> messages;
    for (const sim::SerialRule& rule : sim::serial_rules) {
        if (const std::optional<Measure> worst = std::exchange(records_[rule.index].untaken, {})) {
            messages.push_back(worst->limit == PinTime{}
                                   ? std::string(rule.name)
                                   : fmt::format("{} was {} ns, {} of {} ns", rule.name, worst->actual_ns(),
                                                 is_maximum(rule) ? "over the maximum" : "under the minimum",
                                                 worst->limit_ns()));
        }
    }
    return messages;
}

std::optional<DecodedTiming> TimingTally::timing_of(const sim::SerialRule& rule) const {
    using enum DecodedTiming::Verdict;
    const RuleCounts& record = records_[rule.index];
    const auto row = [&](const Measure& measure, DecodedTiming::Verdict verdict) {
        return DecodedTiming{std::string(rule.name), measure.actual_ns(), measure.limit_ns(),
                             is_maximum(rule), verdict};
    };
    const DecodedTiming::Verdict verdict = record.worst.margin == PinTime::max() ? not_seen
                                           : record.violations > 0               ? violated
                                                                                 : judge(rule, record.worst);
    if (rule.index == sim::rule::clock_period.index) {
        // It can show that the phases are too short, but never that each is long enough.
        return verdict == violated ? std::optional(row(record.worst, verdict)) : std::nullopt;
    }
    if (record.open && verdict != violated) {
        return row(*record.open, cannot_tell);
    }
    if (verdict != not_seen) {
        return row(record.worst, verdict);
    }
    const bool always_applies = rule.limit != nullptr && rules_.*rule.limit > PinTime{} &&
                                !is_maximum(rule) && rule.index != sim::rule::eight_clock_hold.index;
    return always_applies
               ? std::optional(DecodedTiming{.rule = std::string(rule.name),
                                             .limit_ns = Measure{.limit = rules_.*rule.limit}.limit_ns()})
               : std::nullopt;
}

void TimingTally::summarise(DecodedChain& chain) const {
    for (const sim::SerialRule& rule : sim::serial_rules) {
        RuleCounts record = records_[rule.index];
        if (const std::optional<DecodedTiming> timing = timing_of(rule)) {
            chain.timings.push_back(*timing);
            // Later edges may have shown that the sample rate is higher than it first seemed.
            if (timing->verdict == DecodedTiming::Verdict::violated && record.violations == 0) {
                count(record, record.worst);
            }
        }
        if (record.violations > 0) {
            chain.violations.push_back(
                {std::string(rule.name), record.violations, capture_.file_ns(record.first_violation)});
        }
    }
}

}  // namespace dispmc::capture
