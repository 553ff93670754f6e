#include "dispmc/display.hpp"

#include <algorithm>

#include "bus.hpp"
#include "internals.hpp"
#include "qa/check.hpp"
#include "qa/verify.hpp"
#include "raw_transfers.hpp"
#include "support/fail.hpp"
#include "transport/simulator.hpp"

namespace dispmc {
namespace {

std::chrono::nanoseconds duration_of(const Step& step) {
    using namespace std::chrono_literals;
    const auto* transfer = std::get_if<Transfer>(&step);
    if (transfer == nullptr) {
        return 1us;
    }
    const Timing& timing = transfer->timing;
    const std::chrono::nanoseconds period = 1'000'000'000ns / timing.clock_hz;
    return timing.setup + static_cast<std::int64_t>(transfer->bit_count) * period + timing.hold +
           timing.recovery;
}

}  // namespace

struct Display::State {
    State(Board opened, const Connection& connection)
        : board(std::move(opened)), bus(Internals::layout(board), connection) {}

    void drop_queue() {
        queue.clear();
        queued_time = {};
    }

    Board board;
    Bus bus;
    Batch queue;
    std::chrono::nanoseconds queued_time{};
};

Display::Display(const Board& board, const Connection& connection)
    : state_(std::make_unique<State>(board, connection)) {}
Display::Display(Display&& other) noexcept = default;
Display& Display::operator=(Display&& other) noexcept = default;
Display::~Display() = default;

void Display::show(const Frame& frame, const ShowOptions& options) {
    queue(frame, options);
    flush();
}

void Display::write(std::string_view text, const Style& style) {
    show(Frame::text(state_->board, text, style));
}

void Display::clear() {
    show(Frame::dark(state_->board));
}

void Display::queue(const Frame& frame, const ShowOptions& options) {
    if (&Internals::layout(frame) != &state_->bus.layout()) {
        refuse("cannot show the frame: it was made for another board; make it with this display's");
    }
    if (options.verify) {
        flush();
        qa::show_verified(state_->bus, Internals::registers(frame), options);
        return;
    }
    const std::size_t before = state_->queue.steps().size();
    state_->bus.load(state_->queue, Internals::registers(frame), options);
    for (const Step& step : std::span(state_->queue.steps()).subspan(before)) {
        state_->queued_time += duration_of(step);
    }
}

std::chrono::nanoseconds Display::queued_time() const {
    return state_->queued_time;
}

void Display::flush() {
    if (state_->queue.steps().empty()) {
        return;
    }
    try {
        state_->bus.run(state_->queue);
    } catch (...) {
        state_->drop_queue();
        throw;
    }
    state_->drop_queue();
}

std::vector<std::string> Display::raw(const std::vector<std::string>& transfers, bool read,
                                      std::string_view chain) {
    const RawTransfers parsed(state_->bus.layout(), transfers, read, chain);
    flush();
    return parsed.send(state_->bus);
}

CheckResult Display::check(const CheckOptions& options) {
    flush();
    return qa::check(state_->bus, options);
}

std::vector<ChipCount> Display::detect() {
    flush();
    return qa::detect(state_->bus);
}

void Display::reconnect() {
    state_->drop_queue();
    state_->bus.reconnect();
}

const Adapter& Display::adapter() const {
    return state_->bus.adapter();
}

std::uint32_t Display::clock_hz() const {
    return std::ranges::max_element(state_->bus.links(), {}, &Link::clock_hz)->clock_hz;
}

std::optional<Snapshot> Display::snapshot() const {
    if (adapter().kind != "sim") {
        return std::nullopt;
    }
    return dynamic_cast<const Simulator&>(state_->bus.transport()).board().snapshot();
}

}  // namespace dispmc
