#include "clocks.hpp"

#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <ctime>

namespace shifts {
namespace {

std::atomic<std::int64_t> wall_millis = 0;
std::atomic<std::int64_t> passed_millis = 0;

/// The timespec of the system call, and of a library that was built without _TIME_BITS.
struct NativeTime {
    long tv_sec;
    long tv_nsec;
};

template <typename Time>
int read_clock(clockid_t clock, Time* time) {
    NativeTime real{};
    const auto result = static_cast<int>(syscall(SYS_clock_gettime, clock, &real));
    std::int64_t nanoseconds = real.tv_sec * 1'000'000'000LL + real.tv_nsec;
    if (clock == CLOCK_REALTIME && wall_millis != 0) {
        nanoseconds = wall_millis++ * 1'000'000;
    } else if (clock == CLOCK_MONOTONIC) {
        nanoseconds += passed_millis * 1'000'000;
    }
    time->tv_sec = static_cast<decltype(time->tv_sec)>(nanoseconds / 1'000'000'000);
    time->tv_nsec = static_cast<long>(nanoseconds % 1'000'000'000);
    return result;
}

}  // namespace

void set_wall_clock(std::chrono::milliseconds since_1970) {
    wall_millis = since_1970.count();
}

void let_pass(std::chrono::milliseconds time) {
    passed_millis += time.count();
}

}  // namespace shifts

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
extern "C" int clock_gettime(clockid_t clock, timespec* time) noexcept {
    return shifts::read_clock(clock, time);
}

#if __TIMESIZE == 32
// There the function above has another name, and libstdc++ may still call this one.
extern "C" int narrow_clock_gettime(clockid_t clock, shifts::NativeTime* time) asm("clock_gettime");
extern "C" int narrow_clock_gettime(clockid_t clock, shifts::NativeTime* time) {
    return shifts::read_clock(clock, time);
}
#endif
