#include "commands/decode_printer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "io/console.hpp"
#include "support/escape.hpp"
#include "support/strings.hpp"
#include "support/units.hpp"

namespace dispmc::cli {
namespace {

/// A label, then its text in a column that fits 80 characters.
std::string labelled(std::string_view label, std::string_view text) {
    constexpr std::size_t indent = 11;
    constexpr std::size_t width = 80;
    return wrap_lines(fmt::format("{:{}}{}", label, indent, printable(text)), width, indent) + '\n';
}

std::string as_seconds(std::int64_t ns) {
    constexpr std::int64_t second = 1'000'000'000;
    return fmt::format("{}{}.{:09}", ns < 0 ? "-" : "", std::abs(ns) / second, std::abs(ns) % second);
}

/// Pads the text to its width. fmt is slow to measure text, which ASCII does not need.
void add_column(std::string& line, std::string_view text, std::size_t width) {
    if (std::ranges::any_of(text, [](char c) { return (c & 0x80) != 0; })) {
        line += fmt::format("{:{}}", text, width);
    } else {
        line.append(text).append(width - std::min(width, text.size()), ' ');
    }
}

std::string as_short_time(double ns) {
    return ns < 1e4   ? fmt::format("{:g} ns", ns)
           : ns < 1e7 ? fmt::format("{:.4g} µs", ns / 1e3)
                      : fmt::format("{:.0f} ms", ns / 1e6);
}

std::string describe_rate(const CaptureInfo& capture) {
    const double hz = capture.sample_rate_hz;
    const std::string rate = format_rate(hz);
    switch (capture.sample_rate_source) {
        case CaptureInfo::Source::trace:
            return "with the times that dispmc asked for";
        case CaptureInfo::Source::timescale:
            return fmt::format("with a simulator's times, in steps of {}", as_short_time(1e9 / hz));
        case CaptureInfo::Source::inferred:
            return fmt::format("at {} to judge by its edges; if not, give --sample-rate", rate);
        default:
            return "sampled at " + rate;
    }
}

std::string describe_pins(const CaptureInfo& capture) {
    std::vector<std::string> groups;
    for (const std::string_view way : {"option", "name", "behaviour"}) {
        std::vector<std::string> pins;
        for (const CaptureInfo::Pin& pin : capture.pins) {
            if (pin.found_by == way) {
                pins.push_back(pin.role + '=' + pin.channel);
            }
        }
        if (!pins.empty()) {
            groups.push_back(fmt::format("{} (by {})", join(pins, ","), way));
        }
    }
    return join(groups);
}

std::string describe_display(const DecodedDisplay& display) {
    const Snapshot& snapshot = display.snapshot;
    std::string text = snapshot.digits.empty() ? "" : '[' + snapshot.text + "] ";
    const auto unknown_lamps = std::count(display.unknown_lamps.begin(), display.unknown_lamps.end(), true);
    for (const Snapshot::Lamp& lamp : snapshot.lamps) {
        text += lamp.lit ? printable(lamp.name) + ' ' : "";
    }
    text += unknown_lamps > 0 ? count_of(static_cast<std::size_t>(unknown_lamps), "lamp") + " unknown " : "";
    text += snapshot.dim ? "dim " : "";
    return text.empty() ? "dark" : text.substr(0, text.size() - 1);
}

std::string describe_output(const DecodedOutput& output) {
    if (!output.moves) {
        return output.wrong_bits > 0 ? "never moves, though the model's does: it is stuck, or not connected"
                                     : "never moves in a frame, so there is no delay to compare";
    }
    if (output.agrees == true) {
        return fmt::format("agrees with the model: a delay of {} clocks, in all {} bits",
                           output.model_delay_clocks, output.compared_bits);
    }
    const std::string other =
        output.delay_clocks ? fmt::format("; a delay of {} fits", count_of(*output.delay_clocks, "clock"))
                            : "";
    if (!output.agrees) {
        return fmt::format("has too few bits that the model knows to confirm its {} clocks{}",
                           output.model_delay_clocks, other);
    }
    return fmt::format("disagrees with the model's delay of {} clocks in {} of {} bits{}",
                       output.model_delay_clocks, output.wrong_bits, output.compared_bits, other);
}

std::string describe_chain(const DecodedChain& chain, bool with_name) {
    static constexpr std::array verdicts{"not seen", "ok", "cannot tell at this sample rate", "VIOLATED"};
    const std::string title = printable(with_name ? chain.name + ", " + chain.chips : chain.chips);
    std::string text = fmt::format("\n{:26} {:>9} {:>11}\n", title, "worst", "limit");
    for (const DecodedTiming& timing : chain.timings) {
        text += fmt::format("{:26} {:>9} {:>11} {}\n", timing.rule,
                            timing.worst_ns ? as_short_time(*timing.worst_ns) : "-",
                            (timing.is_maximum ? "≤ " : "≥ ") + as_short_time(timing.limit_ns),
                            verdicts.at(static_cast<std::size_t>(timing.verdict)));
    }
    text += '\n';
    for (const DecodedViolation& violation : chain.violations) {
        text += labelled("violation",
                         fmt::format("{}: {}, first at {} s", violation.rule,
                                     count_of(violation.count, "time"), as_seconds(violation.first_ns)));
    }
    if (chain.data_out) {
        text += labelled("Data Out", describe_output(*chain.data_out));
    }
    if (!chain.suggestions.empty()) {
        text += labelled("lengths", "the frames suggest -c " + join(chain.suggestions, " or -c "));
    }
    return text;
}

/// The start of an object. A capture has millions of lines, so the library's JSON is not parsed again.
std::string decode_envelope(bool ok) {
    return fmt::format(R"({{"command":"decode","ok":{},)", ok);
}

}  // namespace

DecodePrinter::DecodePrinter(const Board& board, bool json) : json_(json) {
    const std::vector<ChainInfo> chains = board.chains();
    for (const ChainInfo& chain : chains) {
        chain_width_ = chains.size() > 1 ? std::max(chain_width_, chain.name.size() + 2) : 0;
    }
    display_width_ = std::max<std::size_t>(board.digit_count() + 4, 7);
}

void DecodePrinter::start(const CaptureInfo& capture) const {
    if (!json_) {
        print(labelled("pins", describe_pins(capture)) + fmt::format("\n{:>13}  {:{}}{:13}  {:{}}  bytes\n",
                                                                     "seconds", "", chain_width_, "loads",
                                                                     "shows", display_width_));
    } else if (std::ranges::count(capture.pins, "behaviour", &CaptureInfo::Pin::found_by) > 0) {
        log_notice("pins: " + describe_pins(capture));
    }
}

void DecodePrinter::add(std::span<const DecodedPeriod> periods) const {
    std::string text;
    for (const DecodedPeriod& period : periods) {
        text += json_ ? decode_envelope(period.violations.empty()) + to_json(period).substr(1) + '\n'
                      : describe_period(period);
    }
    print(text);
}

void DecodePrinter::end(const CaptureJudgement& judgement, bool passes) const {
    if (json_) {
        print(fmt::format("{}\"summary\":{}}}\n", decode_envelope(passes), to_json(judgement)));
        return;
    }
    const DecodeSummary& summary = judgement.summary();
    std::string text;
    for (const DecodedChain& chain : summary.chains) {
        text += describe_chain(chain, chain_width_ > 0);
    }
    for (const std::string& remark : judgement.remarks()) {
        text += labelled("note", remark);
    }
    for (const CaptureDoubt& doubt : judgement.doubts()) {
        const bool names_chain = chain_width_ > 0 && !doubt.chain().empty();
        text += labelled("doubt", (names_chain ? doubt.chain() + ", " : "") + describe(doubt));
    }
    if (!summary.capture.format.empty()) {
        text += labelled("capture", summary.capture.format + ", " + describe_rate(summary.capture));
    }
    print(text + labelled("result", describe(judgement)));
}

std::string DecodePrinter::describe_period(const DecodedPeriod& period) const {
    const bool whole_figures = period.bits % 4 == 0 && period.bits > 0 && period.loads != "unknown";
    const std::string time = as_seconds(period.time_ns);
    std::string text;
    text.reserve(80);
    text.append(13 - std::min<std::size_t>(13, time.size()), ' ').append(time) += "  ";
    add_column(text, chain_width_ > 0 ? printable(period.chain) : "", chain_width_);
    add_column(text, period.loads, 15);
    add_column(text, describe_display(period.display), display_width_);
    text.append("  ").append(period.bytes);
    if (!whole_figures) {
        text += fmt::format("{}({})", period.bits > 0 ? " " : "", count_of(period.bits, "bit"));
    }
    text += '\n';
    for (const std::string& violation : period.violations) {
        text += fmt::format("{:>13}  {}\n", "!", violation);
    }
    return period.doubt.empty() ? text : text + fmt::format("{:>13}  {}\n", "?", period.doubt);
}

}  // namespace dispmc::cli
