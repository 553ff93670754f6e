// Value Change Dump, IEEE 1364: words between white space, in sections from a $keyword to $end.
#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "capture/readers/reader.hpp"
#include "support/encoding.hpp"
#include "support/real_number.hpp"
#include "support/strings.hpp"

namespace dispmc::capture {
namespace {

constexpr std::size_t longest_word = std::size_t{64} * 1024;
constexpr std::size_t longest_name = 1024;
constexpr std::size_t most_signals = 100'000;
constexpr std::uint32_t widest_bus = 32;
constexpr std::string_view export_vcd_again = "export the capture again";

/// Verilog's four values, and VHDL's nine.
constexpr std::optional<Logic> vcd_level(char c) {
    if (c == '0' || c == '1') {
        return logic_of(c == '1');
    }
    if (std::string_view("lLhH").find(c) != std::string_view::npos) {
        return logic_of(c == 'h' || c == 'H');
    }
    return std::string_view("xXzZuUwW-").find(c) != std::string_view::npos ? std::optional(Logic::unknown)
                                                                           : std::nullopt;
}

/// By the $version, if that names a program which computes its times. Any other may have sampled them.
std::optional<Sampling::Source> source_of_times(std::string_view version) {
    static constexpr auto simulators = std::to_array<std::string_view>(
        {"icarus verilog", "verilated", "ghdl", "modelsim", "questa", "vivado simulator", "xmsim", "ncsim",
         "chronologic simulation", "myhdl"});
    if (version.starts_with("dispmc ")) {
        return Sampling::Source::trace;
    }
    const std::string text = to_lower(version);
    const auto is_named = [&](std::string_view name) { return text.find(name) != std::string::npos; };
    return std::ranges::any_of(simulators, is_named) ? std::optional(Sampling::Source::timescale)
                                                     : std::nullopt;
}

class VcdReader final : public Reader {
public:
    explicit VcdReader(Capture& capture) : capture_(capture) { capture_.line = 1; }

    void feed(std::string_view bytes) override {
        for (const char* next = bytes.data(); next != bytes.data() + bytes.size();) {
            const char* end = next;
            while (end != bytes.data() + bytes.size() && static_cast<unsigned char>(*end) > ' ') {
                ++end;
            }
            const std::string_view word(next, end);
            if (held_.size() + word.size() > longest_word) {
                capture_.reject("a word is longer than 64 KiB", "check that this is a VCD file");
            }
            if (end == bytes.data() + bytes.size()) {
                held_ += word;
                return;
            }
            after_return_ = after_return_ && held_.empty() && word.empty();
            if (!held_.empty()) {
                take(held_ += word);
                held_.clear();
            } else if (!word.empty()) {
                take(word);
            }
            if (*end == '\r' || (*end == '\n' && !after_return_)) {
                end_line();
            }
            after_return_ = *end == '\r';
            next = end + 1;
        }
    }

    void pause() override { take_held_change(); }

    void finish() override {
        if (!in_body_) {
            if (held_ == "$end") {
                take(held_);
            }
            if (!in_body_) {
                capture_.reject("the file ends before $enddefinitions", export_vcd_again);
            }
        } else if (!held_.starts_with('#') && held_ != "$end") {
            capture_.cut_short = held_.empty() ? expecting_ == Expecting::code : !take_held_change();
        }
    }

private:
    enum class Expecting : std::uint8_t { anything, code, section_end, line_end };

    /// Its bits are `width` channels, the least significant first. One that holds no levels has none.
    struct Signal {
        std::uint32_t first = 0;
        std::uint32_t width = 0;
    };

    void take(std::string_view word) {
        if (expecting_ == Expecting::anything) {
            in_body_ ? take_in_body(word) : begin_section(word);
        } else if (expecting_ == Expecting::code) {
            assign(word, value_);
            expecting_ = Expecting::anything;
        } else if (expecting_ == Expecting::section_end && word == "$end") {
            expecting_ = Expecting::anything;
            end_section();
        } else if (words_.size() < 64) {
            words_.emplace_back(word);
        }
    }

    /// Nearly every word is a time, or the new level of one bit that has a short code.
    void take_in_body(std::string_view word) {
        const char kind = word.front();
        if (kind == '#') {
            take_time(word);
            return;
        }
        const bool is_short_change = word.size() == 2 && (kind == '0' || kind == '1') && capture_.has_begun();
        const Signal* signal = is_short_change ? short_codes_[static_cast<unsigned char>(word[1])] : nullptr;
        if (signal != nullptr && signal->width == 1) {
            capture_.set(signal->first, logic_of(kind == '1'));
        } else {
            take_rarer_word(word);
        }
    }

    [[gnu::noinline]] void take_rarer_word(std::string_view word) {
        const char kind = word.front();
        if (vcd_level(kind)) {
            assign(word.substr(1), word.substr(0, 1));
        } else if (std::string_view("bBrRsS").find(kind) != std::string_view::npos) {
            value_ = kind == 'b' || kind == 'B' ? word.substr(1) : "x";
            expecting_ = Expecting::code;
        } else if (word == "$comment" || is_sigrok_remark(word)) {
            begin_section(word);
        } else if (word != "$end" && !word.starts_with("$dump")) {
            capture_.reject(quote(word) + " is neither a time nor a change of level", export_vcd_again);
        }
    }

    void take_time(std::string_view word) {
        const std::string_view figures(word.data() + 1, word.size() - 1);
        const std::optional<std::int64_t> ticks = whole_number<std::int64_t>(figures);
        if (!ticks) {
            capture_.reject(quote(word) + " is not a time", export_vcd_again);
        }
        capture_.advance(*ticks >= 0 && *ticks < whole_ticks_
                             ? *ticks * whole_tick_
                             : capture_.time_of(static_cast<long double>(*ticks) * tick_ps_));
    }

    void assign(std::string_view code, std::string_view value) {
        const Signal* signal = find(code);
        if (signal == nullptr) {
            capture_.reject("no $var has the code " + quote(code), export_vcd_again);
        }
        if (!capture_.has_begun()) {
            capture_.advance({});
        }
        for (std::uint32_t bit = 0; bit < signal->width; ++bit) {
            // A short value is padded with zeros, or with the x or z that it begins with.
            const bool padding = bit >= value.size();
            const std::optional<Logic> level =
                value.empty() ? std::nullopt : vcd_level(value[padding ? 0 : value.size() - 1 - bit]);
            if (!level) {
                capture_.reject(quote(value) + " is not binary", export_vcd_again);
            }
            capture_.set(signal->first + bit, padding && level == Logic::high ? Logic::low : *level);
        }
    }

    [[nodiscard]] const Signal* find(std::string_view code) const {
        if (code.size() == 1) {
            return short_codes_[static_cast<unsigned char>(code.front())];
        }
        const auto found = signals_.find(code);
        return found == signals_.end() ? nullptr : &found->second;
    }

    /// A change with no white space after it yet counts, unless its code could be the start of another.
    /// It stays held: taking it twice does no harm.
    bool take_held_change() {
        const bool scalar = expecting_ == Expecting::anything && !held_.empty() && vcd_level(held_.front());
        if (!in_body_ || (!scalar && expecting_ != Expecting::code)) {
            return false;
        }
        const std::string_view code = std::string_view(held_).substr(scalar ? 1 : 0);
        const auto longer = signals_.upper_bound(code);
        if (find(code) == nullptr || (longer != signals_.end() && longer->first.starts_with(code))) {
            return false;
        }
        assign(code, scalar ? held_.substr(0, 1) : value_);
        return true;
    }

    void begin_section(std::string_view word) {
        if (!word.starts_with('$') && !is_sigrok_remark(word)) {
            capture_.reject(quote(word) + " comes before $enddefinitions", export_vcd_again);
        }
        keyword_ = word;
        words_.clear();
        expecting_ = word.starts_with('$') ? Expecting::section_end : Expecting::line_end;
    }

    void end_line() {
        if (expecting_ == Expecting::line_end) {
            expecting_ = Expecting::anything;
            end_section();
        }
        ++capture_.line;
    }

    void end_section() {
        if (in_body_) {
            return;
        }
        if (keyword_ == "$var") {
            declare();
        } else if (keyword_ == "$timescale") {
            set_timescale(join(words_, ""));
        } else if (keyword_ == "$scope") {
            require_short(channels_.enter_scope(words_.empty() ? "" : to_utf8(words_.back())));
        } else if (keyword_ == "$upscope") {
            channels_.leave_scope();
        } else if (keyword_ == "$version") {
            computed_by_ = source_of_times(join(words_, " "));
        } else if (keyword_ == "META" || keyword_ == "$comment") {
            capture_.sampling.read_comment(join(words_, " "));
        } else if (keyword_ == "$enddefinitions") {
            begin_body();
        }
    }

    void require_short(std::size_t name_size) const {
        if (name_size > longest_name) {
            capture_.reject("a name is longer than 1024 bytes", "dump only the signals of the bus");
        }
    }

    /// $var wire 8 ! PORTB [7:0] $end
    void declare() {
        const auto width = words_.size() < 4 ? std::nullopt : whole_number<std::uint32_t>(words_[1]);
        if (!width) {
            capture_.reject("a $var needs a type, a width, a code and a name", export_vcd_again);
        }
        std::string name = to_utf8(join({words_.begin() + 3, words_.end()}, " "));
        require_short(name.size() + words_[2].size());
        if (channels_.size() + signals_.size() >= 2 * most_signals) {
            capture_.reject("there are more than 100,000 signals", "dump only those of the bus");
        }
        static constexpr std::array<std::string_view, 6> without_levels{"real",  "realtime",  "string",
                                                                        "event", "parameter", "time"};
        const bool has_levels = *width <= widest_bus && std::ranges::count(without_levels, words_[0]) == 0 &&
                                (*width == 1 || words_[0] != "integer");
        const auto [entry, is_new] =
            signals_.try_emplace(words_[2], Signal{channels_.size(), has_levels ? *width : 0});
        const Signal& signal = entry->second;
        if (words_[2].size() == 1) {
            short_codes_[static_cast<unsigned char>(words_[2].front())] = &signal;
        }
        if (signal.width == 1 && is_new) {
            channels_.add(std::move(name));
        } else if (signal.width == 1) {
            channels_.add_alias(signal.first, std::move(name));
        } else if (is_new && signal.width > 1) {
            declare_bits(name, signal.width);
        }
    }

    void declare_bits(std::string_view name, std::uint32_t width) {
        int left = static_cast<int>(width) - 1;
        int right = 0;
        const std::size_t open = name.rfind('[');
        if (open != std::string_view::npos && name.ends_with(']')) {
            const auto ends = split(name.substr(open + 1, name.size() - open - 2), ':');
            if (ends.size() == 2) {
                left = whole_number<std::int16_t>(ends[0]).value_or(left);
                right = whole_number<std::int16_t>(ends[1]).value_or(right);
                name = trim(name.substr(0, open));
            }
        }
        channels_.add_vector(std::string(name), width, right, left < right ? -1 : 1);
    }

    void set_timescale(const std::string& text) {
        static constexpr std::array<std::pair<std::string_view, long double>, 6> units{
            {{"s", 1e12L}, {"ms", 1e9L}, {"us", 1e6L}, {"ns", 1e3L}, {"ps", 1}, {"fs", 1e-3L}}};
        double count = 0;
        const char* end = read_real(text, count).ptr;
        const auto* unit = std::ranges::find(units, to_lower(end), [](const auto& row) { return row.first; });
        if (unit == units.end() || !(count >= 1e-3 && count <= 1e6)) {
            capture_.reject("the $timescale is " + quote(text), "it takes a time such as 10 ns");
        }
        tick_ps_ = count * unit->second;
    }

    void begin_body() {
        if (tick_ps_ == 0) {
            if (!capture_.sampling.has_rate()) {
                capture_.reject("there is no $timescale",
                                "give the ticks per second with " + option_term("sample_rate"));
            }
            tick_ps_ = capture_.sampling.period_ps();
        } else {
            const PinTime tick = std::max(capture_.time_of(tick_ps_), PinTime(1));
            capture_.sampling.set_step(tick);
            // A trace in any other unit has been rewritten.
            if (computed_by_ &&
                (computed_by_ != Sampling::Source::trace || tick == std::chrono::nanoseconds(1))) {
                capture_.sampling.declare_computed(*computed_by_);
            }
        }
        if (tick_ps_ >= 1 && tick_ps_ <= 1e12L && tick_ps_ == std::floor(tick_ps_)) {
            whole_tick_ = capture_.time_of(tick_ps_);
            whole_ticks_ = latest_time / whole_tick_;
        }
        capture_.describe("VCD", std::move(channels_));
        in_body_ = true;
    }

    Capture& capture_;
    std::string held_;
    bool after_return_ = false;
    Expecting expecting_ = Expecting::anything;
    std::string keyword_;
    std::vector<std::string> words_;
    std::string value_;

    bool in_body_ = false;
    std::optional<Sampling::Source> computed_by_;
    long double tick_ps_ = 0;
    /// If a tick is whole picoseconds, times below `whole_ticks_` need no floating point.
    PinTime whole_tick_{};
    std::int64_t whole_ticks_ = 0;
    ChannelNames channels_;
    std::map<std::string, Signal, std::less<>> signals_;
    std::array<const Signal*, 256> short_codes_{};
};

}  // namespace

std::unique_ptr<Reader> make_vcd_reader(Capture& capture) {
    return std::make_unique<VcdReader>(capture);
}

}  // namespace dispmc::capture
