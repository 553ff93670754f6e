#include "responder.hpp"
#include "uart.hpp"

namespace {

firmware::Responder responder;

}  // namespace

// Every pin floats until a host asks for it. There is no watchdog: after one fires, the old Nano
// bootloader resets for ever.
int main() {
    uart::start();
    for (;;) {
        if (responder.feed(uart::receive())) {
            uart::confirm_rate();
        }
    }
}
