#!/usr/bin/python3
"""Time a sweep of 1,000 rows against the sum of their simulation times. Needs build/python on PYTHONPATH."""
import sys
import time

import numpy as np
import numpy.typing as npt
import tessera

HEAT = """[parameters]
rate : 0.1 0 0.25
[top]
components : plate
[plate]
type : cell
arithmetic : standard
neighbors : vonNeumann(1)
localTransition : spread
[spread]
rule : { self + rate * sum(n - self for n) } 100 { t }
"""
RATES = np.linspace(0.01, 0.2, 1000)


def heat_by_numpy(start: npt.NDArray[np.float64], rate: float, steps: int) -> npt.NDArray[np.float64]:
    cells = start
    for _ in range(steps):
        # No heat crosses the border, as if each cell there had its own value beyond it.
        wide = np.pad(cells, 1, mode="edge")
        cells = cells + rate * (wide[:-2, 1:-1] + wide[2:, 1:-1] + wide[1:-1, :-2] + wide[1:-1, 2:] - 4 * cells)
    return cells


def check(sweep: tessera.Sweep, start: npt.NDArray[np.float64], steps: int) -> None:
    """Every row has taken all its steps, and every 37th, with the first and the last, ends as NumPy's does."""
    if len(sweep.efforts) != len(RATES) or not all(effort and effort.rounds > steps for effort in sweep.efforts):
        sys.exit("python_sweep: not every row has taken all its steps")
    for rate, cells in zip(RATES[::37], sweep.values[::37]):
        if not np.allclose(cells, heat_by_numpy(start, rate, steps), rtol=0, atol=1e-5):
            sys.exit(f"python_sweep: the row with the rate {rate} ends otherwise than NumPy's")


def main() -> None:
    for side, steps in (20, 100), (50, 200):
        initial = np.random.default_rng(1).random((side, side))
        model = tessera.loads(HEAT, initial=initial)
        for threads in 1, 0:
            start = time.perf_counter()
            sweep = model.sweep({"rate": RATES}, until=steps / 10, threads=threads)
            seconds = time.perf_counter() - start
            check(sweep, initial, steps)
            efforts = [effort for effort in sweep.efforts if effort]
            simulated = sum(effort.seconds for effort in efforts)
            print(f"1000 rows of heat, {side} x {side} for {steps} steps, on {'one core' if threads else 'all cores'}: "
                  f"{seconds:.2f} s, simulating {simulated:.2f} s: ratio {seconds / simulated:.2f}; "
                  f"{sum(effort.native for effort in efforts)} rows ran as native code")


if __name__ == "__main__":
    main()
