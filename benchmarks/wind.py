"""CPU time to synthesise 600 s at 0.1 s at 100 points, beside PyConTurb at its best `nf_chunk`.

PyConTurb is needed only here: `pip install pyconturb`. Set OMP_NUM_THREADS=1 for one core.
It makes the along-wind component alone, with its default spectrum and coherence; crestline makes
that, the waves, and their coherence.
"""

import logging
import sys
from functools import partial

import numpy as np
from _timing import cpu_seconds

from crestline.linear import Jonswap, SeaState
from crestline.wind import Wind, simulate_wind_waves

TARGET = 5
CHUNKS = (20, 100, 250, 500, 1000, 3001)
Y, HEIGHTS = np.linspace(-45, 45, 10), np.linspace(10, 100, 10)


if __name__ == "__main__":
    try:
        from pyconturb import gen_spat_grid, gen_turb
    except ImportError:
        sys.exit("This benchmark needs its peer: pip install pyconturb")
    logging.disable(logging.WARNING)
    sea = SeaState(spectrum=Jonswap(hs=6, tp=8), depth=50)
    ours = partial(simulate_wind_waves, sea, Wind(wind_speed=12.8))
    grid = np.array([(y, h) for y in Y for h in HEIGHTS])
    scattered = grid + np.random.default_rng(0).uniform(-2, 2, grid.shape)
    peer = partial(gen_turb, gen_spat_grid(Y, HEIGHTS, comps=[0]), T=600, nt=6000, u_ref=12.8)
    theirs = {
        chunk: cpu_seconds(partial(peer, nf_chunk=chunk, seed=1), rounds=3) for chunk in CHUNKS
    }
    for chunk, taken in theirs.items():
        print(f"PyConTurb, nf_chunk {chunk:<4} {taken:6.2f} s")
    for name, points in (("the same grid", grid), ("scattered points", scattered)):
        taken = cpu_seconds(partial(ours, points=points), rounds=3)
        ratio = min(theirs.values()) / taken
        print(f"crestline, {name:17} {taken:6.2f} s: {ratio:.1f} times as fast (target {TARGET})")
