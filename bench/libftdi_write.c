// Shows 12345 on one MC14489 through an FT232H, with the usual libftdi calls and no more. Unlike dispmc,
// it does not wait to learn that the frames were clocked out.
#include <ftdi.h>
#include <stdio.h>

int main(void) {
    static const unsigned char commands[] = {
        0x80, 0x08, 0x0B, 0x86, 0x05, 0x00,                                      // Idle pins, 1 MHz.
        0x80, 0x00, 0x0B, 0x11, 0x02, 0x00, 0x81, 0x23, 0x45, 0x80, 0x08, 0x0B,  // Display.
        0x80, 0x08, 0x0B,                                                        // Enable's high time.
        0x80, 0x00, 0x0B, 0x11, 0x00, 0x00, 0x01, 0x80, 0x08, 0x0B,              // Configuration.
    };
    struct ftdi_context* ftdi = ftdi_new();
    if (ftdi == NULL) {
        return 1;
    }
    const int failed =
        ftdi_usb_open(ftdi, 0x0403, 0x6014) < 0 || ftdi_set_bitmode(ftdi, 0, BITMODE_RESET) < 0 ||
        ftdi_set_bitmode(ftdi, 0, BITMODE_MPSSE) < 0 || ftdi_write_data(ftdi, commands, sizeof commands) < 0;
    if (failed) {
        fprintf(stderr, "%s\n", ftdi_get_error_string(ftdi));
    }
    ftdi_free(ftdi);
    return failed;
}
