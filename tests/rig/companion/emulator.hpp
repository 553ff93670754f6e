#pragma once

#include <chrono>
#include <fstream>
#include <mutex>
#include <thread>

#include "adapters/companion/replies.hpp"
#include "arduino.hpp"
#include "noise.hpp"
#include "serial_link.hpp"

namespace dispmc::rig {

struct EmulatorOptions {
    ArduinoOptions arduino;
    bool paced = true;                ///< If not, the firmware runs as fast as it can; bootloaders never do.
    std::chrono::nanoseconds deaf{};  ///< For so long after each reset by DTR.
    std::uint32_t bad_baud = 0;       ///< A rate that the USB-serial chip misses by a tenth.
    std::uint32_t noise = 0;          ///< One byte in so many is damaged, both ways.
    std::uint32_t noise_seed = 1;
    std::uint32_t megahertz = 16;  ///< Only the serial line and the pace follow it, not the pins' times.
    /// With it, replies pass a genuine Uno's USB chip, whose packets the host takes after so long.
    std::optional<std::chrono::nanoseconds> uno_fetch_time;
    /// With it, the host takes exactly so long from a "done" to its next bytes, however long it really takes.
    std::optional<std::chrono::nanoseconds> turnaround;
    std::string record_path;  ///< Where to list the host's packets.
};

/// An Arduino on a serial port, running on a thread of its own.
class Emulator {
public:
    /// `link` must outlive it.
    Emulator(const EmulatorOptions& options, SerialLink& link);

    /// Answers a `rigctl` request; main.cpp lists them.
    std::string control(const std::string& request);

private:
    using Clock = std::chrono::steady_clock;

    /// What the host sent, before any noise.
    struct Traffic {
        void count(ByteView bytes);

        protocol::PacketReader<companion::largest_payload> reader;
        std::optional<std::uint8_t> last_sequence;
        std::ofstream record;
        std::size_t* latest_empty_request = nullptr;  ///< What counted it, if the latest packet was one.
        std::size_t hellos = 0;
        std::size_t round_trips = 0;
        std::size_t repeats = 0;
        std::size_t fillers = 0;
        std::size_t latest_size = 0;  ///< Of the latest new program.
        std::size_t bytes_out = 0;
        std::size_t bytes_in = 0;
    };

    void serve(const std::stop_token& stop);
    std::chrono::milliseconds turn();
    std::chrono::milliseconds turn_in_lockstep(std::chrono::nanoseconds turnaround);
    void listen(ByteView bytes);
    Bytes pass_on_replies();
    [[nodiscard]] std::chrono::nanoseconds duration_of(Cycles cycles) const;
    [[nodiscard]] Cycles cycles_in(std::chrono::nanoseconds time) const;
    Clock::duration lead_over_real_time();
    std::string report();

    EmulatorOptions options_;
    std::mutex mutex_;
    Arduino arduino_;
    SerialLink& link_;
    Noise to_companion_;
    Noise to_host_;
    Traffic traffic_;
    protocol::PacketReader<companion::largest_payload> replies_;
    bool hosts_turn_ = false;
    /// Until then a sketch, which never sleeps, runs for as long as the host happens to take.
    Cycles first_program_ = 0;
    std::size_t resets_ = 0;
    Clock::time_point origin_ = Clock::now();  ///< The real time of cycle 0, less all lag forgiven.
    Clock::time_point deaf_until_;
    std::size_t deaf_after_round_trip_ = 0;
    std::jthread thread_;
};

}  // namespace dispmc::rig
