"""The variables of a campaign's spectra.nc and waves.nc."""

from crestline.core.variables import coordinate, variable
from crestline.records.common.variables import RECORDS

_OF_THE_RECORD = {name: RECORDS[name] for name in ("time", "qc_flag")}

SPECTRA = _OF_THE_RECORD | {
    "freq": coordinate("freq", "frequency", "s-1", "wave_frequency"),
    "bandwidth": variable("freq", "width of the bin", "s-1"),
    "efth": variable(
        "time freq",
        "variance spectral density",
        "m2 s",
        "sea_surface_wave_variance_spectral_density",
    ),
}
for name, harmonic in {"a1": "cos(", "b1": "sin(", "a2": "cos(2 ", "b2": "sin(2 "}.items():
    text = f"mean of {harmonic}theta), where waves come from theta, clockwise from north"
    SPECTRA[name] = variable("time freq", text, "1")

COUNTS = {"up": "n_waves", "down": "n_waves_down"}
WAVE_FIELDS = {
    "height": ("crest-to-trough height of each {}-crossing wave", "m"),
    "period": ("period of each {}-crossing wave", "s"),
    "crest": ("crest of each {}-crossing wave above the record's trend", "m"),
    "start": ("start of each {}-crossing wave after its record's time", "s"),
}
WAVES = dict(_OF_THE_RECORD)
for way, count in COUNTS.items():
    # A CF contiguous ragged array: each record's count tells how many of the waves are its own.
    WAVES[count] = variable("time", **RECORDS[count].attrs, sample_dimension=f"{way}_wave")
    for name, (text, units) in WAVE_FIELDS.items():
        WAVES[f"{way}_{name}"] = variable(f"{way}_wave", text.format(way), units)
