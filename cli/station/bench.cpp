#include "station/bench.hpp"

#include <array>
#include <span>
#include <thread>
#include <utility>

#include "io/console.hpp"
#include "station/json.hpp"
#include "station/visual.hpp"
#include "support/fail.hpp"

namespace dispmc::cli {
namespace {

Status status_after(Outcome outcome) {
    if (outcome == Outcome::aborted && !interrupted()) {
        return Status::station_failed;  // the operator left, and there is no signal to die of
    }
    // In the order of Outcome.
    constexpr std::array statuses{Status::done, Status::board_failed, Status::station_failed,
                                  Status::interrupted};
    return statuses.at(static_cast<std::size_t>(outcome));
}

Fixture fixture_of(Session& session) {
    return {session.device(), [&session]() -> Display& { return session.display(); }};
}

}  // namespace

Bench::Bench(Context& context, StationSetup setup, BenchMode mode)
    : context_(context),
      shows_result_(setup.options().show_result),
      bar_(setup.options().check.soak.count() > 0 && !context.settings.quiet),
      screen_(context.settings.json),
      station_(make_station(setup, mode)) {
    if (mode.visual || (mode.loop && ::isatty(STDIN_FILENO) == 1)) {
        keyboard_.emplace(screen_);
    }
    print_warnings();
}

Context& Bench::context_of(std::size_t fixture) {
    return fixture == 1 ? context_ : other_contexts_.at(fixture - 2);
}

Station Bench::make_station(StationSetup setup, BenchMode mode) {
    std::vector<Fixture> fixtures{fixture_of(context_.session)};
    for (const std::string& device : std::span(context_.settings.devices).subspan(1)) {
        Context& other = other_contexts_.emplace_back(context_.settings, device, context_.session.board());
        other.reporter.origin = context_.reporter.origin;
        fixtures.push_back(fixture_of(other.session));
    }
    setup.set_scanned_by_hand(::isatty(STDIN_FILENO) == 1);
    StationOptions& options = setup.options();
    options.check.proceed = [this, first = std::this_thread::get_id()](const CheckProgress& progress) {
        if (std::this_thread::get_id() == first && progress.bits > 0) {
            bar_.show(progress);
        }
        if (Keyboard* const keys = keyboard()) {
            keys->watch();
        }
        return !interrupted();
    };
    options.warn = [this](const std::string& message) { warnings_.push_back(message); };
    options.on_lit = [this](const Seat& seat) { context_of(seat.fixture).session.update_picture(); };
    if (mode.visual) {
        options.look = [this](const Seat& seat, const InspectionStep& step) {
            bar_.erase();
            return ask_about_frame({screen_, keyboard_.value(), station_}, seat, step,
                                   context_of(seat.fixture).session.display().snapshot());
        };
        options.ask = [this](const Seat& seat, const std::string& question) {
            return ask_for_code({screen_, keyboard_.value(), station_}, seat, question);
        };
    }
    return {setup, context_.session.board(), std::move(fixtures)};
}

void Bench::answer(const std::vector<Record>& records, bool name_fixtures) {
    bar_.erase();
    const bool prints_on_screen = keyboard_ && !context_.settings.json && ::isatty(STDOUT_FILENO) == 1;
    for (const Record& record : records) {
        const Outcome outcome = record.result.outcome;
        note(status_after(outcome));
        Reporter& reporter = context_of(record.fixture).reporter;
        const std::string place = name_fixtures ? fmt::format("Fixture {}: ", record.fixture) : "";
        Json fields = StationInternals::json_of(station_, record);
        if (!warnings_.empty()) {
            fields.set("warnings", warnings_);
        }
        reporter.answer(fields, (prints_on_screen ? place : "") + describe(record, use_colour()),
                        outcome == Outcome::pass && station_.late_errors().empty());
        if (shows_result_) {
            reporter.draw();
        }
        if (keyboard_ && !prints_on_screen) {
            screen_.say(place + describe(record, screen_.has_colour()));
        } else if (outcome == Outcome::error && !(keyboard_ && ::isatty(STDERR_FILENO) == 1)) {
            log_error(reporter.origin.prefix() + record.result.findings.back().description);
        }
    }
    print_warnings();
    for (const Error& error : station_.late_errors()) {
        log_error(context_.reporter.origin.prefix() + error.what());
        note(Status::station_failed);
    }
}

void Bench::print_warnings() {
    context_.reporter.warn(std::exchange(warnings_, {}));
}

void Bench::finish() {
    try {
        station_.finish();
    } catch (const Error& error) {
        log_error(error.what());
        note(Status::station_failed);
    }
    print_warnings();
}

}  // namespace dispmc::cli
