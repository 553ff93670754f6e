#pragma once

#include <functional>

// This program has an fdatasync of its own. No power fails here, and waiting would take most of the time.
namespace shifts {

/// From now on, this happens each time that the library would wait for the disk.
void while_the_disk_works(std::function<void()> event);

}  // namespace shifts
