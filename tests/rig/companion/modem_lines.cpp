// Preloaded into avrdude, which resets a board by pulsing DTR. A pseudo-terminal has no modem lines, so
// this passes the level on to the emulator through the FIFO that RIG_DTR names.

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cstdarg>
#include <cstdlib>

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): glibc's names are reserved.
extern "C" int ioctl(int descriptor, unsigned long request, ...) noexcept {
    va_list rest;
    va_start(rest, request);
    auto* const argument = va_arg(rest, int*);
    va_end(rest);

    static int lines = TIOCM_DTR | TIOCM_RTS;
    const char* const fifo_path = std::getenv("RIG_DTR");
    if (fifo_path == nullptr || (request != TIOCMGET && request != TIOCMSET)) {
        return static_cast<int>(syscall(SYS_ioctl, descriptor, request, argument));
    }
    if (request == TIOCMGET) {
        *argument = lines;
        return 0;
    }
    lines = *argument;
    const int fifo = open(fifo_path, O_WRONLY | O_NONBLOCK | O_CLOEXEC);
    const bool told = write(fifo, (lines & TIOCM_DTR) != 0 ? "1" : "0", 1) == 1;
    close(fifo);
    return told ? 0 : -1;
}
