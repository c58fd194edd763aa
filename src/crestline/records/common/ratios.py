"""What is typical of seas: ratios between their statistics, and the limits of the possible."""

import math

from crestline.core.arrays import Bools, Floats
from crestline.linear.dispersion import GRAVITY

H13_OVER_HM0 = 0.9434
"""Under Forristall's (1978) distribution."""

TZ_OVER_TP, TM01_OVER_TP, TE_OVER_TP = 0.7775, 0.8345, 0.9033
"""Of a JONSWAP spectrum with γ = 3.3."""
OVER_TP = {"tz": TZ_OVER_TP, "tm01": TM01_OVER_TP, "tp": 1.0, "te": TE_OVER_TP}
"""The periods of a provider's table, the best one for counting waves first."""

H110_OVER_H13 = 1.27
"""Under Rayleigh's distribution, as port codes take it."""

HS_NAMES = {"hm0": "Hm0", "h13": "H1/3", "h110": "H1/10"}
OVER_HM0 = {"hm0": 1.0, "h13": H13_OVER_HM0, "h110": H110_OVER_H13 * H13_OVER_HM0}

HIGHEST_SEA = 25.0
"""An Hm0 above this many metres is a fault: the highest ever measured is about 20."""
STEEPEST_SEA = 0.3
"""Hm0 over the deep-water length. Regular waves break at 0.24 by this measure, seas near 0.07."""
LONGEST_PERIOD = 40.0
"""In s. No swell is longer, and wave buoys measure down to about 0.025 Hz."""


def is_too_steep(hm0: Floats, period: Floats) -> Bools:
    return hm0 > STEEPEST_SEA * GRAVITY * period**2 / math.tau
