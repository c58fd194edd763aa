"""Moments, periods, peakedness and widths of spectra. Every sum carries the bins' widths."""

import numpy as np

from crestline.core.arrays import Bools, Floats
from crestline.records.common.blocks import ratio
from crestline.records.common.variables import Columns


def in_band(frequency_hz: Floats, width_hz: Floats, band_hz: tuple[float, float]) -> Bools:
    """The bins whose centres lie in the band, edges included. Zero frequency never does."""
    slack = 0.02 * width_hz
    low, high = band_hz
    return (frequency_hz >= low - slack) & (frequency_hz <= high + slack) & (frequency_hz > 0)


def spectral_parameters(
    frequency_hz: Floats, width_hz: Floats, density: Floats, band_hz: tuple[float, float]
) -> Columns:
    """Parameters over the band, of spectra in m²/Hz with a row per record.

    Qp = (2/m0²) ∫ f S² df is Goda's (1970), and B = m0 / (fp S(fp)) is Hou's (1990).
    """
    inside = in_band(frequency_hz, width_hz, band_hz)
    f, df, s = frequency_hz[inside], width_hz[inside], np.ascontiguousarray(density[:, inside])
    if not f.size:
        f, df, s = np.ones(1), np.ones(1), np.full((len(density), 1), np.nan)
    m0, m1, m2, m4 = ((s * (f**n * df)).sum(axis=1) for n in (0, 1, 2, 4))
    peak = np.nan_to_num(s).argmax(axis=1)
    fp = np.where(m0 > 0, f[peak], np.nan)

    variance = np.nan_to_num(density * width_hz)
    total = np.where(np.isnan(m0) & inside.any(), np.nan, variance.sum(axis=1))

    def share(bins: Bools) -> Floats:
        return ratio((variance * bins).sum(axis=1), total)

    return {
        "hm0": 4 * np.sqrt(m0),
        "tp": 1 / fp,
        "tm01": ratio(m0, m1),
        "tm02": np.sqrt(ratio(m0, m2)),
        "qp": ratio(2 * (s**2 * (f * df)).sum(axis=1), m0**2),
        "epsilon": np.sqrt(np.maximum(1 - ratio(m2**2, m0 * m4), 0)),
        "nu": np.sqrt(np.maximum(ratio(m0 * m2, m1**2) - 1, 0)),
        "hou_width": ratio(m0, fp * s.max(axis=1)),
        "m0": m0,
        "m1": m1,
        "m2": m2,
        "m4": m4,
        "share_below_band": share(~inside & (frequency_hz <= band_hz[0])),
        "share_above_band": share(~inside & (frequency_hz > band_hz[1])),
        "share_drift": share(frequency_hz < band_hz[0] / 2),
        "peak_at_edge": (m0 > 0) & ((peak == 0) | (peak == f.size - 1)),
    }
