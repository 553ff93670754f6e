#!/usr/bin/env python3
"""Prints the companion's figures as Markdown tables: companion.py BUILD_FOLDER

The unmodified dispmc drives the shipped image under simavr. Times are emulated, and count while the
microcontroller is awake or a byte is on the serial line: the host and USB take none.
"""

import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from report import Target, print_table, print_targets


@dataclass(frozen=True)
class Cost:
    round_trips: float
    wire_bytes: float
    seconds: float
    ram_bytes: int


def run_updates(build: Path, chips: int, baud: int, count: int) -> Cost:
    """Shows `count` texts through `dispmc run`, each answered before the next is given."""
    chain = f"mc14489x{chips}"
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.json")
        rig = [str(build / "tests/rig-companion"), "--chain", chain, "--pace", "max", "--report", str(report)]
        dispmc = ["sh", "-c", f'exec "$0" -d "$DISPMC_DEVICE,baud={baud}" -c {chain} --json run -']
        command = [*rig, "--", *dispmc, str(build / "dispmc")]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
            assert process.stdin and process.stdout
            for update in range(count):
                print("write", str(10000 + update) * chips, file=process.stdin, flush=True)
                process.stdout.readline()
        seen = json.loads(report.read_text())
    if process.returncode != 0 or seen["violations"] or seen["frame_count"] != 2 * count:
        sys.exit(f"the run of {chain} at {baud} baud went wrong")
    serial = seen["serial"]
    wire_bytes = serial["bytes_out"] + serial["bytes_in"]
    return Cost(serial["round_trips"], wire_bytes, serial["busy_ns"] / 1e9, serial["ram_bytes"])


def one_update(build: Path, chips: int, baud: int, count: int) -> Cost:
    """Leaves out the cost of opening, by taking a run of one update from a longer run."""
    short, long = run_updates(build, chips, baud, 1), run_updates(build, chips, baud, 1 + count)
    return Cost(
        (long.round_trips - short.round_trips) / count,
        (long.wire_bytes - short.wire_bytes) / count,
        (long.seconds - short.seconds) / count,
        long.ram_bytes,
    )


def flash_bytes(image: Path) -> int:
    """Adds up the data records of an Intel HEX file."""
    return sum(int(line[1:3], 16) for line in image.read_text().split() if line[7:9] == "00")


def main() -> int:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    build = Path(sys.argv[1]).resolve()
    one = one_update(build, 1, 500000, 2000)
    slow = one_update(build, 1, 115200, 1000)
    many = one_update(build, 64, 500000, 100)
    costs = {"1 chip, 500000 baud": one, "1 chip, 115200 baud": slow, "64 chips, 500000 baud": many}
    print_table(
        ["One update", "Round trips", "Bytes, both ways", "Updates a second"],
        [
            [name, f"{cost.round_trips:g}", f"{cost.wire_bytes:.0f}", f"{1 / cost.seconds:,.0f}"]
            for name, cost in costs.items()
        ],
    )
    return print_targets(
        [
            Target("Round trips per update", max(cost.round_trips for cost in costs.values()), 1),
            Target("One-chip updates a second", 1 / one.seconds, 1000, is_minimum=True),
            Target("Flash", flash_bytes(build / "firmware/dispmc-atmega328p.hex"), 8192, unit=" bytes"),
            Target("RAM with the deepest stack", max(one.ram_bytes, many.ram_bytes), 1536, unit=" bytes"),
        ]
    )


if __name__ == "__main__":
    sys.exit(main())
