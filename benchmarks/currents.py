"""The design wave on a sheared current, beside raschii's Fenton wave (N = 20) with no current.

OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 python benchmarks/currents.py
"""

import math
from functools import partial

import raschii
from _timing import cpu_seconds

from crestline.current import (
    LinearCurrent,
    PowerLawCurrent,
    TabulatedCurrent,
    WangLiCurrent,
    solve_wave,
)

HEIGHT, PERIOD, DEPTH = 13, 11, 200
CASES = [
    (LinearCurrent(surface=1.5), DEPTH),
    (PowerLawCurrent(surface=1.5), DEPTH),
    (TabulatedCurrent(z=(0, -5, -20, -60, -200), speed=(1.5, 1.1, 0.7, 0.4, 0.2)), DEPTH),
    (WangLiCurrent(surface=1.5), math.inf),
    (WangLiCurrent(surface=-1.5), math.inf),
]


def main() -> None:
    peer = partial(raschii.FentonWave, HEIGHT, DEPTH, N=20)
    by_period = cpu_seconds(partial(peer, period=PERIOD), rounds=5)
    by_length = cpu_seconds(partial(peer, length=peer(period=PERIOD).length), rounds=5)
    print(f"H = {HEIGHT} m, T = {PERIOD} s. raschii, with no current: {by_period:.3f} s,")
    print(f"or {by_length:.3f} s if it is told the wavelength. Target: a ratio below 1.\n")
    print(f"{'current':40}{'seconds':>8}{'ratio':>8}{'told L':>8}{'error':>9}")
    for current, depth in CASES:
        solve = partial(solve_wave, height=HEIGHT, period=PERIOD, depth=depth, current=current)
        ours, error = cpu_seconds(solve, rounds=5), solve().estimated_error
        verdict = "met" if ours < by_period else "MISSED"
        ratios = f"{ours / by_period:8.3f}{ours / by_length:8.2f}"
        print(f"{current!s:40}{ours:8.3f}{ratios}{error:9.0e}  {verdict}")


if __name__ == "__main__":
    main()
