#!/usr/bin/env python3
"""Turn the CSV that `tessera extract` writes for fia.ma into a conductivity curve, as CSV on standard output."""
import csv
import sys
from collections.abc import Sequence

ROWS = 25


def conductivity(cells: Sequence[float]) -> float:
    """The concentration of an even solution that would conduct as well as the tube does."""
    columns = len(cells) // ROWS
    # Ring number r has 2r + 1 times the area of the innermost.
    means = [sum((2 * row + 1) * cells[row * columns + column] for row in range(ROWS)) / ROWS**2
             for column in range(columns)]
    return columns / sum(1 / mean for mean in means) if min(means) > 0 else 0.0


def main() -> None:
    rows = csv.reader(sys.stdin)
    next(rows)
    print("seconds,conductivity")
    for _, milliseconds, *cells in rows:
        print(f"{float(milliseconds) / 1000:g},{conductivity([float(cell) for cell in cells]):.6f}")


if __name__ == "__main__":
    main()
