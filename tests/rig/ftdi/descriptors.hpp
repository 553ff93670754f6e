#pragma once

#include "options.hpp"
#include "support/bits.hpp"

namespace dispmc::rig {

/// The device descriptor followed by the configuration, as sysfs has them.
Bytes chip_descriptors(const AdapterOptions& options);
Bytes hub_descriptors();

/// The answer to GET_DESCRIPTOR; empty if there is no such descriptor.
Bytes find_descriptor(const AdapterOptions& options, unsigned type, unsigned index);

}  // namespace dispmc::rig
