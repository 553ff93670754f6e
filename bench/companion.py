#!/usr/bin/env python3
"""Prints the companion's figures as Markdown tables: companion.py BUILD_FOLDER [DISPMC]

The unmodified dispmc, or another release of it, drives the shipped image under simavr. Times are emulated.
The host takes a fixed time from each answer to its next request, so no figure depends on this machine.
"""

import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from report import Target, print_table, print_targets

NO_USB = ["--usb", "none", "--turnaround", "0"]
USB_CHIPS = {
    "No USB": NO_USB,
    "Genuine Uno": ["--usb", "uno", "--turnaround", "0"],
    "Genuine Uno, 1 ms host": ["--usb", "uno", "--turnaround", "1ms"],
}


@dataclass(frozen=True)
class Load:
    chips: int
    baud: int
    count: int
    scripted: bool = False

    def name(self) -> str:
        return f"{self.chips} chip{'s' if self.chips > 1 else ''}, {self.baud} baud"


OTHER_LOADS = [Load(1, 500000, 200), Load(1, 500000, 1000, True)]
OTHER_COMPANIONS = {
    "The image, on other pins": ["--pins", "clock=D3,data=D2,enable=D4,data_out=D5"],
    "The sketch, on an Uno": ["--sketch", "uno"],
    "The sketch, on a Mega": ["--sketch", "mega"],
}


@dataclass(frozen=True)
class Cost:
    round_trips: float
    wire_bytes: float
    seconds: float
    ram_bytes: int


@dataclass(frozen=True)
class Bench:
    rig: Path
    dispmc: Path

    def run_updates(self, load: Load, usb: list[str], count: int, tries: int = 5) -> Cost:
        """Shows `count` texts through `dispmc run`: from a file, or each answered before the next."""
        chain = f"mc14489x{load.chips}"
        lines = [f"write {str(10000 + update) * load.chips}\n" for update in range(count)]
        with tempfile.TemporaryDirectory() as folder:
            report, script = Path(folder, "report.json"), Path(folder, "script")
            script.write_text("".join(lines))
            rig = [str(self.rig), "--chain", chain, *usb, "--report", str(report)]
            dispmc = f'exec "$0" -d "$DISPMC_DEVICE,baud={load.baud}" -c {chain} --json run "$1"'
            source = str(script) if load.scripted else "-"
            command = [*rig, "--", "sh", "-c", dispmc, str(self.dispmc), source]
            with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as run:
                assert run.stdin and run.stdout
                for line in lines:
                    if not load.scripted:
                        print(line, end="", file=run.stdin, flush=True)
                    run.stdout.readline()
            seen = json.loads(report.read_text())
        # The first update may have a reset before it.
        if run.returncode != 0 or seen["violations"] or seen["frame_count"] - 2 * count not in (0, 1):
            sys.exit(f"the run of {load.name()} went wrong")
        serial = seen["serial"]
        if serial["repeats"]:
            # The host's time-outs are real, so a busy machine can make it send a packet again.
            if tries == 1:
                sys.exit(f"the machine is too busy to measure {load.name()}")
            return self.run_updates(load, usb, count, tries - 1)
        wire_bytes = serial["bytes_out"] + serial["bytes_in"]
        seconds = serial["since_first_program_ns"] / 1e9
        return Cost(serial["round_trips"], wire_bytes, seconds, serial["ram_bytes"])

    def one_update(self, load: Load, usb: list[str]) -> Cost:
        """Leaves out the cost of opening, by taking a run of one update from a longer run."""
        short, long = self.run_updates(load, usb, 1), self.run_updates(load, usb, 1 + load.count)
        return Cost(
            (long.round_trips - short.round_trips) / load.count,
            (long.wire_bytes - short.wire_bytes) / load.count,
            (long.seconds - short.seconds) / load.count,
            long.ram_bytes,
        )

    def print_rates(self, heading: str, loads: list[Load]) -> list[dict[str, Cost]]:
        costs = [{name: self.one_update(load, usb) for name, usb in USB_CHIPS.items()} for load in loads]
        print_table(
            [heading, *USB_CHIPS],
            [
                [load.name(), *(f"{1 / cost.seconds:,.0f}" for cost in row.values())]
                for load, row in zip(loads, costs)
            ],
        )
        return costs


def flash_bytes(image: Path) -> int:
    """Adds up the data records of an Intel HEX file."""
    return sum(int(line[1:3], 16) for line in image.read_text().split() if line[7:9] == "00")


def main() -> int:
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    build = Path(sys.argv[1]).resolve()
    bench = Bench(build / "tests/rig-companion", Path(sys.argv[2]) if sys.argv[2:] else build / "dispmc")
    one, slow, many = bench.print_rates(
        "Updates a second, one at a time",
        [Load(1, 500000, 1000), Load(1, 115200, 500), Load(64, 500000, 40)],
    )
    script, _, _ = bench.print_rates(
        "Updates a second, in a script",
        [Load(1, 500000, 5000, True), Load(1, 115200, 2000, True), Load(64, 500000, 40, True)],
    )
    print_table(
        ["One-chip updates a second, without USB", "One at a time", "In a script"],
        [
            [name, *(f"{1 / bench.one_update(load, NO_USB + rig).seconds:,.0f}" for load in OTHER_LOADS)]
            for name, rig in OTHER_COMPANIONS.items()
        ],
    )
    singles = [row["No USB"] for row in (one, slow, many)]
    ram_bytes = max(cost.ram_bytes for cost in singles)
    return print_targets(
        [
            Target("Round trips per update", max(cost.round_trips for cost in singles), 1),
            Target("Bytes per one-chip update, both ways", one["No USB"].wire_bytes, 30),
            Target("One-chip updates a second", 1 / one["No USB"].seconds, 1000, is_minimum=True),
            Target("The same on a genuine Uno", 1 / one["Genuine Uno"].seconds, 350, is_minimum=True),
            Target("The same in a script", 1 / script["Genuine Uno"].seconds, 3800, is_minimum=True),
            Target("That, 1 ms host", 1 / script["Genuine Uno, 1 ms host"].seconds, 3800, is_minimum=True),
            Target("Flash", flash_bytes(build / "firmware/dispmc-atmega328p.hex"), 8192, unit=" bytes"),
            Target("RAM with the deepest stack", ram_bytes, 1536, unit=" bytes"),
        ]
    )


if __name__ == "__main__":
    sys.exit(main())
