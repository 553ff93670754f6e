#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "dispmc/adapter.hpp"
#include "transport/device_spec.hpp"

namespace dispmc::companion {

struct FlashResult {
    std::string bootloader;  ///< The one that took the image: "optiboot" or "old".
    Adapter adapter;
};

/// Writes an Intel HEX image to an ATmega328P with avrdude, then proves it with a hello. `bootloader` is
/// "optiboot", "old" (that of older Nanos and many clones) or "auto", which tries them in that order.
FlashResult flash(const DeviceSpec& spec, const std::filesystem::path& image, std::string_view bootloader);

}  // namespace dispmc::companion
