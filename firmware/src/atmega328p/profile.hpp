#pragma once

#include <stdint.h>

/// What this board tells the host in its welcome.
namespace profile {

/// Holds both frames of a 64-chip update.
constexpr uint16_t capacity = 448;

/// Four cycles at 16 MHz, which is one turn of a delay loop.
constexpr uint16_t tick_ns = 250;

/// 1 MHz. At 2 MHz the input synchroniser would leave a chip under 100 ns to answer.
constexpr uint16_t least_half_period = 2;

constexpr uint16_t fastest_wave_hz = 10000;

/// The model, then the lines. The last line carries the wave.
constexpr char names[] = "ATmega328P,D10,D2,D3,D4,D5,D6,D7,A0,A1,A2,A3,A4,A5,D9";
constexpr uint8_t line_count = 14;
constexpr uint8_t wave_line = line_count - 1;

}  // namespace profile
