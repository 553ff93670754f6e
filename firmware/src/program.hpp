#pragma once

#include "companion_protocol.hpp"
#include "profile.hpp"

namespace firmware {

/// Whether a run packet's payload is whole instructions with operands that this board can take.
bool is_valid(dispmc::protocol::Cursor program);

/// Runs programs. It outlives sessions, as the pins do.
class Machine {
public:
    /// The program must be valid. Returns how many bytes it read into `reply`: fewer than its own size.
    uint16_t run(dispmc::protocol::Cursor program, uint8_t* reply);

private:
    struct Timing {
        bool clock_rests_high;
        uint16_t half_period;
        uint16_t setup;
        uint16_t hold;
        uint16_t recovery;
    };

    /// A select that a shift kept low. Only the end of a transfer may raise it, even if the host that
    /// began it has died: raising it sooner would latch half a frame.
    struct Period {
        bool open;
        uint8_t stray_clocks;  ///< Made for other lines since, modulo a block.
    };

    uint8_t* shift(uint8_t code, dispmc::protocol::Cursor& operands, uint8_t* reply);
    void select(uint8_t line);
    void clock_out(const uint8_t* bits, uint16_t count, uint8_t* reply);
    void count_clocks(uint16_t count);
    void forget_period(uint8_t line);
    void set_level(uint8_t line, bool high);

    Timing timing_ = {};
    Period periods_[profile::line_count] = {};
    uint8_t open_periods_ = 0;
};

}  // namespace firmware
