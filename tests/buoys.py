"""Simulated buoys and spectra in known seas, written as each maker and model writes them.

Nothing here uses crestline. Each convention is spelled out from its provider's description.
"""

import gzip
from functools import reduce
from operator import xor
from unittest import mock

import numpy as np
import pandas as pd
import xarray as xr

START = pd.Timestamp("2024-03-25 12:00")
S = 10
"""The spreading is cos-2s, whose moments and spread are closed forms."""
R1, R2 = S / (S + 1), S * (S - 1) / ((S + 1) * (S + 2))
SPREAD = np.degrees(np.sqrt(2 * (1 - R1)))
HS = 2.0


def hours_later(hours):
    """A context in which files are written for a later time."""
    return mock.patch(f"{__name__}.START", START + pd.Timedelta(hours=hours))


def density(f, hs=HS, tp=9.0):
    """Pierson and Moskowitz's, in m²/Hz."""
    x = np.maximum(f * tp, 0.1)
    return 5 / 16 * hs**2 * tp * x**-5 * np.exp(-1.25 * x**-4)


def spreading(coming_from, mean):
    """Per degree, on an even circle."""
    shape = np.cos(np.radians(coming_from - mean) / 2) ** (2 * S)
    return shape / shape.sum() * shape.size / 360


def motion(mean, rate=2.0, seconds=1800, seed=0, **sea):
    """Time, and metres up, north and east. Under a crest, water moves the way that waves go."""
    rng, time = np.random.default_rng(seed), np.arange(round(seconds * rate)) / rate
    f = np.fft.rfftfreq(time.size, 1 / rate)
    going = np.radians(np.arange(0, 360, 5.0) + 180)[:, None]
    variance = 5 * spreading(np.arange(0, 360, 5.0), mean)[:, None] * density(f, **sea) * f[1]
    waves = np.sqrt(2 * variance * (f < 0.5)) * np.exp(2j * np.pi * rng.random(variance.shape))
    forward = -1j * waves  # Where the surface is a cos ωt, the way forward is a sin ωt.
    parts = (waves, forward * np.cos(going), forward * np.sin(going))
    return time, *(np.fft.irfft(x.sum(axis=0), time.size) * time.size / 2 for x in parts)


def table(folder, mean, change=lambda frame: frame, **keys):
    time, up, north, east = motion(mean, **keys)
    stamps = START + pd.to_timedelta(time, "s")
    frame = pd.DataFrame({"time": stamps, "heave (m)": up, "north (m)": north, "east (m)": east})
    change(frame).to_csv(folder / "buoy.csv", index=False, float_format="%.4f")
    return folder / "buoy.csv"


def datawell_raw(folder, mean):
    _, up, north, east = motion(mean, 1.28)
    rows = np.rint(100 * np.column_stack([0 * up, up, north, -east]))
    np.savetxt(path := folder / f"buoy}}{START:%Y-%m-%dT%Hh%M}Z.raw", rows, "%d, %4d, %4d, %4d")
    return path


def spotter_card(folder, mean):
    time, up, north, east = motion(mean, 2.5)
    rows = np.column_stack(
        [1000 * time, START.timestamp() + time, 1000 * east, 1000 * north, 1000 * up]
    )
    heading = "millis,GPS_Epoch_Time(s),outx(mm),outy(mm),outz(mm)"
    path = folder / "0001_FLT.CSV"
    np.savetxt(path, rows, "%d,%.2f,%.2f,%.2f,%.2f,", header=heading, comments="")
    return path


def spotter_parsed(folder, mean):
    time, up, north, east = motion(mean, 2.5)
    stamps = START + pd.to_timedelta((1000 * time).round(), "ms")
    lines = ["# year,month,day,hour,min,sec,msec, x (m), y(m), z(m)"] + [
        f"{t:%Y,%m,%d,%H,%M,%S},{t.microsecond // 1000},{x:.4f},{y:.4f},{z:.4f}"
        for t, x, y, z in zip(stamps, east, north, up, strict=True)
    ]
    return _saved(folder / "displacement.csv", lines)


def cdip_displacements(folder, mean):
    _, up, north, east = motion(mean, 1.28)
    moves = {"X": north, "Y": -east, "Z": up}
    data = {f"xyz{k}Displacement": ("xyzCount", x, {"units": "meter"}) for k, x in moves.items()}
    data["xyzStartTime"] = (
        (),
        START.timestamp(),
        {"units": "seconds since 1970-01-01 00:00:00 UTC"},
    )
    xr.Dataset(data | {"xyzSampleRate": 1.28}).to_netcdf(folder / "xy.nc")
    return folder / "xy.nc"


def netcdf_series(folder, mean):
    time, up, north, east = motion(mean)
    moves = {"heave": up, "north": north, "west": -east}
    data = {name: ("time", 100 * x, {"units": "cm"}) for name, x in moves.items()}
    xr.Dataset(data, {"time": START + pd.to_timedelta(time, "s")}).to_netcdf(folder / "buoy.nc")
    return folder / "buoy.nc"


F = np.round(0.03 + 0.01 * np.arange(64), 2)


def _moments(theta):
    """a1, b1, a2 and b2 at each frequency, about this angle in degrees."""
    t = np.radians(theta)
    values = R1 * np.cos(t), R1 * np.sin(t), R2 * np.cos(2 * t), R2 * np.sin(2 * t)
    return [np.full(F.size, value) for value in values]


def cdip_spectra(folder, mean):
    dims = ("waveTime", "waveFrequency")
    names = ("A1Value", "B1Value", "A2Value", "B2Value", "EnergyDensity")
    data = {
        f"wave{n}": (dims, [x]) for n, x in zip(names, [*_moments(mean), density(F)], strict=True)
    }
    xr.Dataset(data, {"waveTime": [START], "waveFrequency": F}).to_netcdf(folder / "rt.nc")
    return folder / "rt.nc"


def ndbc_historical(folder, mean):
    heading = "#YY  MM DD hh mm " + " ".join(f"{f:.4f}"[1:] for f in F)
    whole = {"d": mean, "i": mean % 180, "j": 100 * R1, "k": 100 * R2}
    rows = {key: f" {x:6.0f}" * F.size for key, x in whole.items()}
    for key, row in (rows | {"w": "".join(f" {x:6.2f}" for x in density(F))}).items():
        text = f"{heading}\n{START:%Y %m %d %H %M}{row}\n"
        (folder / f"41010{key}2024.txt.gz").write_bytes(gzip.compress(text.encode()))
    return folder / "41010w2024.txt.gz"


def ndbc_live(folder, mean):
    files = {
        "swdir": ("alpha1_1 (freq_1)", "", mean),
        "swdir2": ("alpha2_1 (freq_1)", "", mean % 180),
        "swr1": ("r1_1 (freq_1)", "", R1),
        "swr2": ("r2_1 (freq_1)", "", R2),
        "data_spec": ("Sep_Freq  < spec_1 (freq_1)", "9.999", density(F)),
    }
    for suffix, (heading, first, values) in files.items():
        row = " ".join(f"{x:.3f} ({f:.3f})" for x, f in zip(values + 0 * F, F, strict=True))
        lines = [f"#YY  MM DD hh mm {heading} ... >", f"{START:%Y %m %d %H %M} {first} {row}"]
        path = _saved(folder / f"41010.{suffix}", lines)
    return path


def ndbc_netcdf(folder, mean):
    dims = ("time", "frequency")
    values = {"mean_wave_dir": mean, "principal_wave_dir": mean % 180}
    values |= {"wave_spectrum_r1": R1, "wave_spectrum_r2": R2}
    data = {name: (dims, [x + 0 * F]) for name, x in values.items()}
    data["spectral_wave_density"] = (dims, [density(F)], {"units": "(meter * meter)/Hz"})
    coords = {"time": [START], "frequency": ("frequency", F, {"units": "Hz"})}
    xr.Dataset(data, coords).to_netcdf(folder / "41010w9999.nc")
    return folder / "41010w9999.nc"


def datawell_spt(folder, mean):
    peak, kurtosis = density(F).max(), (6 - 8 * R1 + 2 * R2) / (2 * (1 - R1)) ** 2
    heading = [10, 100 * HS, 6.5, peak, 25, 19, 7, 0, 0, 0, 213.8, 68.2]
    rows = [f"{f:.3f},{density(f) / peak:.4E},{mean},{SPREAD:.1f},0.00,{kurtosis:.2f}" for f in F]
    return _saved(folder / f"buoy}}{START:%Y-%m-%dT%Hh%M}Z.spt", [*map(str, heading), *rows])


def spotter_dashboard(folder, mean):
    going_from_east = 270 - mean
    blocks = dict(zip(("a1", "b1", "a2", "b2"), _moments(going_from_east), strict=True))
    blocks |= {"f": F, "df": 0 * F + 0.01, "varianceDensity": density(F)}
    row = {
        "Epoch Time": int(START.timestamp()),
        "Significant Wave Height (m)": HS,
        "Mean Direction (deg)": mean,
    }
    row |= {f"{name}_{i} ": x for name, values in blocks.items() for i, x in enumerate(values)}
    pd.DataFrame([row]).to_csv(folder / "dashboard.csv", index=False)
    return folder / "dashboard.csv"


def nortek_nmea(folder, mean, per_square_metre=1):
    def listed(values):
        return f"{START:%m%d%y,%H%M%S},3,0.03,0.01,{F.size}," + ",".join(f"{x:.4f}" for x in values)

    bodies = [
        f"PNORW,{START:%m%d%y,%H%M%S},3,4,{HS},1.9,2.4,3.1,6.5,9.0,6.6,{mean},{SPREAD:.2f},{mean},1.0,16",
        "PNORE," + listed(per_square_metre * density(F)),
        *(
            f"PNORF,{n},{listed(x)}"
            for n, x in zip(("A1", "B1", "A2", "B2"), _moments(mean), strict=True)
        ),
    ]
    return _saved(folder / "awac.nmea", [f"${x}*{reduce(xor, x.encode()):02X}" for x in bodies])


def _efth(coming_from, mean, f=F):
    return density(f)[:, None] * spreading(coming_from, mean)


def triaxys(folder, mean):
    efth = _efth(np.arange(0, 360, 3.0), mean)
    heading = [
        "TRIAXYS BUOY DATA REPORT - SIMULATED",
        "TYPE\t= DIRECTIONAL SPECTRUM",
        f"DATE    = {START:%Y-%m-%d %H:%M}(UTC)",
        f"NUMBER OF FREQUENCIES = {F.size}",
        "INITIAL FREQUENCY (Hz) = 0.030",
        "FREQUENCY SPACING (Hz) = 0.010",
        "DIRECTION SPACING (DEG) = 3",
        "ROWS\t= 0.03 TO 0.66 Hz",
    ]
    rows = ["".join(f" {x:.5E}" for x in [*row, row[0]]) for row in np.maximum(efth, 1e-30)]
    return _saved(folder / "buoy.DIRSPEC", heading + rows)


def swan(folder, mean, cartesian=False, sector=slice(None)):
    listed = 265.0 - 10 * np.arange(36)
    efth = _efth(270 - listed if cartesian else listed, mean)[:, sector]
    lines = ["SWAN   1", "$ simulated", "TIME", "  1", "LONLAT", "  2", "3.0 52.0", "3.1 52.2"]
    lines += ["AFREQ", str(F.size), *map(str, F), "CDIR" if cartesian else "NDIR"]
    lines += [str(listed[sector].size), *map(str, listed[sector]), "QUANT", "  1", "VaDens"]
    lines += ["m2/Hz/degr", "-0.9900E+02", f"{START:%Y%m%d.%H%M%S}", "NODATA", "FACTOR", "1.0E-07"]
    rows = ["".join(f"{x:9.0f}" for x in row) for row in efth * 1e7]
    return _saved(folder / "points.sp2", lines + rows)


def swan_cartesian(folder, mean):
    return swan(folder, mean, cartesian=True)


def ww3_text(folder, mean):
    going = (85.0 - 10 * np.arange(36)) % 360

    def listed(values):
        cells = [f"{x:11.2E}" for x in np.ravel(values)]
        cells = [x.replace("E", "").rjust(11) if x[-4] == "-" else x for x in cells]
        return ["".join(cells[i : i + 7]) for i in range(0, len(cells), 7)]

    lines = [f"'WAVEWATCH III SPECTRA' {F.size} 36 2 'simulated'", *listed(F)]
    lines += [*listed(np.radians(going)), f"{START:%Y%m%d %H%M%S}"]
    for name, way in (("other", mean + 90), ("3.1, 52.2", mean)):
        lines += [f"'{name:10}'  33.62-118.32     487.9  20.00{way % 360:6.1f}   0.03 285.6"]
        lines += listed(np.degrees(_efth(going + 180, way)).T)
    return _saved(folder / "points.spec", lines)


def ww3_netcdf(folder, mean):
    going = (95.0 - 10 * np.arange(36)) % 360
    efth = [[np.degrees(_efth(going + 180, way)) for way in (mean + 90, mean)]]
    coords = {
        "time": [START],
        "frequency": ("frequency", F, {"units": "s-1"}),
        "direction": ("direction", going, {"standard_name": "sea_surface_wave_to_direction"}),
    }
    data = {"efth": (("time", "station", "frequency", "direction"), efth, {"units": "m2 s rad-1"})}
    xr.Dataset(data, coords).to_netcdf(folder / "ww3.nc")
    return folder / "ww3.nc"


def era5(folder, mean):
    efth = np.degrees(_efth(7.5 + 15 * np.arange(24) + 180, mean, 0.03453 * 1.1 ** np.arange(30)))
    sea = np.log10(np.where(efth > 1e-6, efth, np.nan))
    dims = ("time", "frequency", "direction", "latitude", "longitude")
    values = np.stack([sea * np.nan, sea], axis=-1)[None, :, :, None]
    coords = {"time": [START], "frequency": np.arange(1, 31), "direction": np.arange(1, 25)}
    xr.Dataset({"d2fd": (dims, values)}, coords).to_netcdf(folder / "era5.nc")
    return folder / "era5.nc"


def _saved(path, lines):
    path.write_text("\n".join(lines) + "\n")
    return path


# Each writer, with the north that its files use and the keys that they need.
SERIES = {
    table: ("unstated", {}),
    datawell_raw: ("magnetic", {}),
    spotter_card: ("true", {}),
    spotter_parsed: ("true", {}),
    cdip_displacements: ("magnetic", {}),
    netcdf_series: ("unstated", {}),
}
SPECTRA = {
    cdip_spectra: ("true", {}),
    ndbc_historical: ("true", {}),
    ndbc_live: ("true", {}),
    ndbc_netcdf: ("true", {}),
    datawell_spt: ("magnetic", {}),
    spotter_dashboard: ("true", {}),
    nortek_nmea: ("unstated", {}),
    triaxys: ("unstated", {}),
    swan: ("true", {"station": 2}),
    swan_cartesian: ("unstated", {"station": 2}),
    ww3_text: ("true", {"station": "3.1, 52.2"}),
    ww3_netcdf: ("true", {"station": 2}),
    era5: ("true", {}),
}
