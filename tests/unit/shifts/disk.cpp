#include "disk.hpp"

#include <unistd.h>

#include <utility>

namespace shifts {
namespace {

std::function<void()> disk_event;

}  // namespace

void while_the_disk_works(std::function<void()> event) {
    disk_event = std::move(event);
}

}  // namespace shifts

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
extern "C" int fdatasync(int /*descriptor*/) {
    if (shifts::disk_event) {
        shifts::disk_event();
    }
    return 0;
}
