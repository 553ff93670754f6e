#include "emulator.hpp"

#include <poll.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>
#include <utility>

#include "support/bit_string.hpp"
#include "support/fail.hpp"
#include "support/strings.hpp"
#include "support/units.hpp"

namespace dispmc::rig {
namespace {

using namespace std::chrono_literals;

/// Emulated time stays this near to real time, if the machine can keep up.
constexpr auto slack = 2ms;
constexpr Cycles slice = cycles_per_second / 1000;

nlohmann::json faults_of(const Noise& noise) {
    const auto& counts = noise.counts();
    return {{"dropped", counts[Noise::dropped]},
            {"flipped", counts[Noise::flipped]},
            {"doubled", counts[Noise::doubled]},
            {"inserted", counts[Noise::inserted]}};
}

}  // namespace

void Emulator::Traffic::count(ByteView bytes) {
    bytes_out += bytes.size();
    for (const std::uint8_t byte : bytes) {
        if (reader.feed(byte) != protocol::Arrival::packet) {
            continue;
        }
        const protocol::Packet packet = reader.packet();
        if (record.is_open()) {
            const Bytes wire = companion::frame(packet.kind, packet.sequence, {packet.payload, packet.size});
            record << BitString(wire, 8 * wire.size()).hex() << '\n' << std::flush;
        }
        std::size_t* const before = std::exchange(latest_empty_request, nullptr);
        if (packet.kind == protocol::Kind::hello) {
            ++hellos;
            if (before != nullptr) {
                --*before;  // The filler that leads a hello is a part of it.
            }
        } else if (packet.sequence == last_sequence) {
            ++repeats;
            latest_empty_request = packet.size == 0 ? &repeats : nullptr;
        } else if (packet.size == 0) {
            ++fillers;
            latest_empty_request = &fillers;
            continue;
        } else {
            ++round_trips;
            latest_size = packet.size;
        }
        last_sequence = packet.sequence;
    }
}

Emulator::Emulator(const EmulatorOptions& options, SerialLink& link)
    : options_(options),
      arduino_(options.arduino),
      link_(link),
      to_companion_(options.noise_seed),
      to_host_(~options.noise_seed) {
    if (!options.record_path.empty()) {
        traffic_.record.open(options.record_path);
    }
    to_companion_.set_rarity(options.noise);
    to_host_.set_rarity(options.noise);
    if (options.uno_fetch_time) {
        arduino_.usart().usb_chip.emplace(cycles_in(*options.uno_fetch_time));
    }
    thread_ = std::jthread([this](const std::stop_token& stop) { serve(stop); });
}

void Emulator::serve(const std::stop_token& stop) {
    while (!stop.stop_requested()) {
        std::unique_lock lock(mutex_);
        const std::chrono::milliseconds pause =
            options_.turnaround ? turn_in_lockstep(*options_.turnaround) : turn();
        const auto [port, opens, dtr] = link_.descriptors();
        lock.unlock();
        std::array<pollfd, 3> watched{{{port, POLLIN, 0}, {opens, POLLIN, 0}, {dtr, POLLIN, 0}}};
        poll(watched.data(), watched.size(), static_cast<int>(pause.count()));
    }
}

/// Returns how long there is nothing to do unless the host acts.
std::chrono::milliseconds Emulator::turn() {
    const Clock::duration lead = lead_over_real_time();
    if (arduino_.idle() && lead < 0s) {
        arduino_.pass(cycles_in(-lead));
    } else if (lead < -slack || (lead > 0s && !options_.paced && !arduino_.in_bootloader())) {
        // Lag is forgiven too: racing to catch up would cut a bootloader's wait short.
        origin_ -= lead;
    }
    listen(link_.read());
    if (lead_over_real_time() > slack) {
        return 1ms;
    }
    arduino_.work(slice);
    pass_on_replies();
    return arduino_.idle() ? 10ms : 0ms;
}

/// Emulated time stands still while the host thinks, so that figures do not depend on the machine.
std::chrono::milliseconds Emulator::turn_in_lockstep(std::chrono::nanoseconds turnaround) {
    const Bytes bytes = link_.read();
    if (hosts_turn_ && bytes.empty()) {
        return 10ms;
    }
    if (std::exchange(hosts_turn_, false)) {
        arduino_.pass(cycles_in(turnaround));
    }
    listen(bytes);
    const Cycles end = arduino_.now() + slice;
    do {
        arduino_.work(cycles_in(2us));
        for (const std::uint8_t byte : pass_on_replies()) {
            const bool whole = replies_.feed(byte) == protocol::Arrival::packet;
            hosts_turn_ = hosts_turn_ || (whole && replies_.packet().kind == protocol::Kind::done);
        }
    } while (!hosts_turn_ && !arduino_.idle() && arduino_.now() < end);
    return arduino_.idle() ? 10ms : 0ms;
}

Bytes Emulator::pass_on_replies() {
    Bytes bytes = arduino_.usart().take_for_host();
    traffic_.bytes_in += bytes.size();
    link_.write(to_host_.pass(bytes));
    return bytes;
}

/// The bytes have been read already, so the open that came before them is certain to be seen first.
void Emulator::listen(ByteView bytes) {
    if (link_.dtr_rose()) {
        ++resets_;
        arduino_.pull_reset();
        deaf_until_ = std::max(deaf_until_, Clock::now() + options_.deaf);
    }
    if (bytes.empty()) {
        return;
    }
    const bool deaf = Clock::now() < deaf_until_ && traffic_.round_trips >= deaf_after_round_trip_;
    if (traffic_.round_trips == 0) {
        first_program_ = arduino_.now();
    }
    traffic_.count(bytes);
    if (!deaf) {
        const std::uint32_t baud = link_.baud();
        arduino_.usart().set_host_baud((baud == options_.bad_baud ? baud * 0.9 : baud) * 16 /
                                       options_.megahertz);
        arduino_.usart().send_from_host(to_companion_.pass(bytes));
    }
}

std::chrono::nanoseconds Emulator::duration_of(Cycles cycles) const {
    return std::chrono::nanoseconds(cycles * 1000 / options_.megahertz);
}

Cycles Emulator::cycles_in(std::chrono::nanoseconds time) const {
    return static_cast<Cycles>(time.count()) * options_.megahertz / 1000;
}

Emulator::Clock::duration Emulator::lead_over_real_time() {
    return origin_ + duration_of(arduino_.now()) - Clock::now();
}

std::string Emulator::control(const std::string& request) {
    std::string verb;
    std::string first;
    std::string second = "0";
    std::istringstream(request) >> verb >> first >> second;

    const std::lock_guard lock(mutex_);
    if (verb == "report") {
        return report();
    }
    if (verb == "unplug") {
        link_.unplug();
        arduino_.power_off();
    } else if (verb == "plug") {
        link_.plug();
        arduino_.power_on();
    } else if (verb == "reset") {
        ++resets_;
        arduino_.pull_reset();
    } else if (verb == "power-cycle") {
        arduino_.breadboard().power_cycle();
    } else if (verb == "sim") {
        arduino_.swap_board(first);
    } else if (verb == "deaf") {
        deaf_until_ = Clock::now() + parse_duration(verb, first);
        deaf_after_round_trip_ = traffic_.round_trips + std::stoul(second);
    } else if (verb == "noise") {
        const auto rarity = static_cast<std::uint32_t>(parse_integer(verb, first, 0, 1'000'000));
        to_companion_.set_rarity(second == "replies" ? 0 : rarity);
        to_host_.set_rarity(second == "requests" ? 0 : rarity);
    } else if (verb == "inject" || verb == "inject-reply") {
        const BitString bits = BitString::from_hex(first);
        (verb == "inject" ? to_companion_ : to_host_)
            .inject({bits.bytes().begin(), bits.bytes().end()}, std::stoul(second));
    } else if (verb == "pass") {
        const std::chrono::nanoseconds time = parse_duration(verb, first);
        arduino_.pass(cycles_in(time));
        origin_ -= time;
    } else {
        refuse("unknown rigctl request {}", quote(request));
    }
    return "";
}

std::string Emulator::report() {
    listen({});  // The host may have opened or closed the port just before it asked.
    nlohmann::json report = arduino_.breadboard().report();
    const std::optional<UnoUsb>& usb_chip = arduino_.usart().usb_chip;
    report["serial"] = {{"packets", traffic_.hellos + traffic_.round_trips + traffic_.repeats},
                        {"hellos", traffic_.hellos},
                        {"round_trips", traffic_.round_trips},
                        {"repeats", traffic_.repeats},
                        {"fillers", traffic_.fillers},
                        {"latest_size", traffic_.latest_size},
                        {"usb_overflows", usb_chip ? usb_chip->overflows() : 0},
                        {"bytes_out", traffic_.bytes_out},
                        {"bytes_in", traffic_.bytes_in},
                        {"faults_out", faults_of(to_companion_)},
                        {"faults_in", faults_of(to_host_)},
                        {"resets", resets_},
                        {"dtr", link_.dtr_is_high()},
                        {"baud", link_.baud()},
                        {"overruns", arduino_.usart().overruns()},
                        {"ram_bytes", arduino_.ram_used()},
                        {"since_first_program_ns", duration_of(arduino_.now() - first_program_).count()},
                        {"busy_ns", duration_of(arduino_.busy_time()).count()}};
    return report.dump();
}

}  // namespace dispmc::rig
