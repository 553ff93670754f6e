"""Shows each five-digit number on standard input on one MC14489, with the frames that dispmc sends."""

import sys

from pyftdi.spi import SpiController  # type: ignore


def main() -> None:
    controller = SpiController()
    controller.configure("ftdi://ftdi:232h/1")
    port = controller.get_port(cs=0, freq=1e6, mode=0)
    for number in sys.stdin:
        port.write(bytes.fromhex("8" + number))
        port.write(b"\x01")
    controller.close(freeze=True)


if __name__ == "__main__":
    main()
