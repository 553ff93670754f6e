"""The Markdown tables that the benchmarks print."""

from dataclasses import dataclass


@dataclass
class Target:
    what: str
    value: float
    limit: float
    is_minimum: bool = False
    unit: str = ""

    def is_met(self) -> bool:
        return self.value >= self.limit if self.is_minimum else self.value <= self.limit

    def row(self) -> list[str]:
        bound = f"at {'least' if self.is_minimum else 'most'} {self.limit:g}{self.unit}"
        value = f"{self.value:.3g}" if self.value < 100 else f"{self.value:.0f}"
        return [self.what, value + self.unit, bound, "yes" if self.is_met() else "NO"]


def print_table(heading: list[str], rows: list[list[str]]) -> None:
    for row in (heading, ["---"] * len(heading), *rows):
        print("| " + " | ".join(row) + " |")
    print(flush=True)


def print_targets(targets: list[Target]) -> int:
    """Returns the exit status: 1 if one is missed."""
    print_table(["Figure", "Measured", "Target", "Met"], [target.row() for target in targets])
    return 0 if all(target.is_met() for target in targets) else 1
