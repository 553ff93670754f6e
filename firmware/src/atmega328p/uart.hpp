#pragma once

#include <stdint.h>

namespace uart {

/// Listens at the fast rate.
void start();

/// Sleeps until a byte is there. While it waits, it finds the host's rate: when the line falls quiet
/// after bytes that looked sent at another rate, it changes to the other of its two.
uint8_t receive();

/// The bytes so far made a packet, so the rate is right.
void confirm_rate();

}  // namespace uart
