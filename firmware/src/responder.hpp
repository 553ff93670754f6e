#pragma once

#include "companion_protocol.hpp"
#include "profile.hpp"
#include "program.hpp"

namespace firmware {

/// The companion's side of the conversation.
class Responder {
public:
    /// Takes a byte off the wire. If it completes a packet, runs and answers that and returns true.
    bool feed(uint8_t byte);

private:
    void answer(const dispmc::protocol::Packet& request);
    void greet(const dispmc::protocol::Packet& hello);
    void run(const dispmc::protocol::Packet& request);

    Machine machine_;
    bool in_session_ = false;
    bool can_repeat_ = false;  ///< `reply_` answers the packet numbered `sequence_`.
    uint8_t sequence_ = 0;
    uint8_t complaints_left_ = 0;
    uint16_t reply_size_ = 0;
    uint8_t reply_[profile::capacity] = {};
    dispmc::protocol::PacketReader<profile::capacity> reader_;
};

}  // namespace firmware
