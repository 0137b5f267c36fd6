#!/usr/bin/python3
"""Time a sweep of 1,000 rows against the sum of their simulation times. Needs build/python on PYTHONPATH."""
import time

import numpy as np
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


def main() -> None:
    for side, steps in (20, 100), (50, 200):
        model = tessera.loads(HEAT, initial=np.random.default_rng(1).random((side, side)))
        for threads in 1, 0:
            start = time.perf_counter()
            sweep = model.sweep({"rate": np.linspace(0.01, 0.2, 1000)}, until=steps / 10, threads=threads)
            seconds = time.perf_counter() - start
            efforts = [effort for effort in sweep.efforts if effort]
            simulated = sum(effort.seconds for effort in efforts)
            print(f"1000 rows of heat, {side} x {side} for {steps} steps, on {'one core' if threads else 'all cores'}: "
                  f"{seconds:.2f} s, simulating {simulated:.2f} s: ratio {seconds / simulated:.2f}; "
                  f"{sum(effort.native for effort in efforts)} rows ran as native code")


if __name__ == "__main__":
    main()
