#include "session.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "io/console.hpp"
#include "picture/svg.hpp"
#include "picture/terminal.hpp"
#include "sim/snapshot_json.hpp"
#include "support/fail.hpp"
#include "support/units.hpp"
#include "transport/device_spec.hpp"

namespace dispmc::cli {

std::string Origin::prefix() const {
    return file.empty() ? "" : fmt::format("{}:{}: ", file, line);
}

Session::Session(const Settings& settings, std::string device, std::optional<Board> board)
    : settings_(settings), device_(std::move(device)), board_(std::move(board)) {}

bool Session::simulated() const {
    return display_ ? display_->adapter().kind == "sim" : DeviceSpec(device_).kind() == "sim";
}

const Board& Session::board() {
    if (!board_) {
        board_ = settings_.load_board();
    }
    return *board_;
}

Display& Session::display() {
    if (!display_) {
        if (settings_.svg && !simulated()) {
            refuse("cannot save a picture: real chips cannot be read; use --svg with -d sim");
        }
        display_.emplace(board(), settings_.connection(device_));
        if (settings_.svg) {
            svg_.emplace(*settings_.svg);
        }
        log_detail(fmt::format("opened the {} at {}; the clock runs at {}", display_->adapter().model,
                               display_->adapter().device, format_frequency(display_->clock_hz())));
    }
    return *display_;
}

void Session::queue(const Frame& frame, const ShowOptions& options) {
    // Enough to hide the cost of a round trip, and little enough for Ctrl-C to feel prompt.
    constexpr auto worth_sending = std::chrono::milliseconds(100);
    if (options.verify) {
        flush();  // a verified frame is sent at once, and its failure must not be laid on earlier ones
    }
    warn(frame.warnings());
    display().queue(frame, options);
    pending_.push_back({origin_, frame.warnings()});
    // Each of the simulator's answers tells what that very frame lit.
    if (simulated() || options.verify || display().queued_time() >= worth_sending) {
        flush();
    }
}

void Session::flush() {
    if (pending_.empty()) {
        return;
    }
    const std::vector<Pending> sent = std::exchange(pending_, {});
    const Origin current = std::exchange(origin_, sent.front().origin);  // a failure is the first frame's
    display().flush();
    origin_ = current;
    for (const Pending& frame : sent) {
        if (settings_.json) {
            print_json(frame.origin, {{"warnings", frame.warnings}}, true);
        }
    }
    draw();
}

void Session::answer(const Json& fields, std::string_view text, bool ok) {
    flush();
    if (settings_.json) {
        print_json(origin_, fields, ok);
    } else if (!text.empty()) {
        say(text);
    }
}

Json Session::envelope(const Origin& origin, bool ok) const {
    Json json{{"command", origin.command}};
    if (origin.line > 0) {
        json["line"] = origin.line;
    }
    json["ok"] = ok;
    if (display_) {
        json["simulated"] = simulated();
        json["device"] = display_->adapter().device;
        json["clock_hz"] = display_->clock_hz();
    }
    return json;
}

void Session::print_json(const Origin& origin, const Json& fields, bool ok) const {
    Json json = envelope(origin, ok);
    json.update(fields);
    if (const std::optional<Snapshot> snapshot = display_ ? display_->snapshot() : std::nullopt) {
        json["display"] = to_json(*snapshot);
    }
    print(json_line(json));
}

void Session::say(std::string_view text) {
    if (!settings_.json) {
        print(text);
        drawn_lines_ = 0;
    }
}

Status Session::complain(const Error& error) {
    const std::string message = origin_.prefix() + error.what();
    log_error(message);
    if (settings_.json) {
        Json json = envelope(origin_, false);
        json["error"] = {{"kind", name_of(error.kind())}, {"message", message}};
        try_to_print(json_line(json));
    }
    return status_of(error.kind());
}

void Session::warn(const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings) {
        log_warning(origin_.prefix() + warning);
        drawn_lines_ = 0;
    }
}

void Session::animate() {
    draw(is_terminal(STDOUT_FILENO));
}

void Session::draw(bool in_place) {
    const bool wanted = display_ && !settings_.quiet && !settings_.json;
    const std::optional<Snapshot> snapshot = wanted ? display_->snapshot() : std::nullopt;
    if (!snapshot) {
        return;
    }
    const std::string picture = draw_for_terminal(*snapshot, use_colour(), terminal_width());
    print((in_place && drawn_lines_ > 0 ? fmt::format("\x1B[{}F\x1B[J", drawn_lines_) : "") + picture);
    drawn_lines_ = in_place ? static_cast<std::size_t>(std::ranges::count(picture, '\n')) : 0;
}

void Session::save_picture() {
    if (svg_) {
        svg_->append(draw_as_svg(display().snapshot().value()));
    }
}

}  // namespace dispmc::cli
