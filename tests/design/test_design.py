"""Designs from simulated archives, against simulations that share no code with them."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy import fft

from crestline._workflow.work import plan_work
from crestline.core.messages import messages_of
from crestline.core.variables import labelled
from crestline.current.profiles import NO_CURRENT
from crestline.design import above_water
from crestline.design.brief import Brief
from crestline.design.fatigue.result import design_fatigue, warn_of_oscillator
from crestline.design.fatigue.settings import Fatigue
from crestline.design.governing import GoverningSea, LongTerm, candidate_seas
from crestline.design.grids import Compass
from crestline.design.groups import CRESTS, GroupTable, SeaLoads, tabulate_groups
from crestline.design.loads import design_loads
from crestline.design.long_term import StormLoads
from crestline.design.regular import regular_design_loads
from crestline.design.samples import joined_samples, sample_seas, seas_to_sample
from crestline.design.settings import (
    Conditions,
    DesignMethods,
    LoadFactors,
    SeaModel,
    SteadyWind,
    WindArea,
)
from crestline.design.site import VARIABLES, SiteSeas, survey_site
from crestline.errors import SettingError
from crestline.extremes import Storms
from crestline.extremes.long_term.own_table import as_records
from crestline.extremes.long_term.storms import Clusters
from crestline.fatigue import SNCurve, rainflow, spectral_damage
from crestline.linear import Jonswap, SeaState, Spreading, wavenumber
from crestline.loads import Cantilever, Member, Response, response_statistics
from frames import frame_of

DEPTH, YEAR, YEARS = 40, 365.25 * 86400, 50
PROFILE = 1 - np.abs(np.arange(-24, 25, 3)) / 36


def pile(diameter, **coefficients):
    return frame_of([((0, 0, -DEPTH), (0, 0, 30), diameter)], **coefficients)


def brief_of(structure, **keys):
    return Brief(
        structure=structure, depth=DEPTH, current=NO_CURRENT, model=SeaModel(waves="linear"), **keys
    )


def shear_and_moment(hs, tp, band, diameter, cd, cm, random, realisations=1):
    """Half an hour at a time, of linear waves with Wheeler's stretching."""
    omega = math.tau / 1800 * np.arange(1, int(band[1] * 1800 / math.tau))
    size = np.sqrt(Jonswap(hs=hs, tp=tp).density(omega) * (omega > band[0]) * omega[0])
    waves = size * random.standard_normal((realisations, 2 * omega.size)).view(complex)
    x, w = np.polynomial.legendre.leggauss(6)
    z, length, k = -DEPTH * ((1 + x) / 2) ** 2, DEPTH * (1 + x) / 2 * w, wavenumber(omega, DEPTH)
    flow = (omega * np.cosh(k * (z[:, None] + DEPTH)) / np.sinh(k * DEPTH))[:, None] * waves

    def series(lines):
        return fft.irfft(np.insert(lines, 0, 0, -1).astype(np.complex64), 6000) * 3000

    u, stretch = series(flow), 1 + series(waves) / DEPTH
    force = 512.5 * cd * diameter * u * np.abs(u)
    if cm:
        force += 1025 * cm * math.pi / 4 * diameter**2 * series(1j * omega * flow)
    shear, moment = np.tensordot(np.float32([length, length * (z + DEPTH)]), force, 1)
    return shear * stretch, moment * stretch**2


@pytest.fixture(scope="module")
def archive():
    """A storm every 20 days, from the south-west, with a period of its own."""
    random = np.random.default_rng(3)
    hs = 0.8 + 0.4 * random.random((round(YEARS * 365.25 / 20), 160))
    hs[:, 50:67] = np.outer(3 + 6 * (1 - random.random(len(hs)) ** 0.15), PROFILE)
    tp = 4.6 * np.sqrt(hs) * np.exp(0.07 * random.standard_normal((len(hs), 1)))
    time = pd.date_range("1970", periods=hs.size, freq="3h")
    return pd.DataFrame(
        {"Hm0 (m)": hs.ravel(), "Tp (s)": tp.ravel(), "Wave direction": 240.0}, time
    )


@pytest.fixture(scope="module")
def made(archive):
    methods = DesignMethods(return_periods=(10,), theory="linear")
    brief = brief_of(
        pile(0.3, cd=1, cm=0), methods=methods, conditions=Conditions(water_level=(0.0, -3.0))
    )
    options = {"depth": DEPTH, "buoy_depth": 300, "storms": Storms(draws=400)}
    site, waves, contours = survey_site(as_records(archive, "hm0"), methods.periods, **options)
    groups = tabulate_groups(brief, candidate_seas(site, waves))
    groups.update(seas_to_sample(brief, GroupTable.of(groups, brief), site, contours))
    samples = joined_samples([sample_seas(brief, groups, part, 2) for part in range(2)])
    stages = {"site": site, "waves": waves, "contours": contours, "groups": groups}
    return (
        brief,
        site,
        design_loads(brief, samples=samples, regular=regular_design_loads(brief, waves), **stages),
    )


@pytest.mark.slow
def test_a_drag_dominated_piles_10_year_load_is_that_of_simulated_years(archive, made):
    """The archive's 40 highest storms are each simulated 12 times, which makes 600 years."""
    hs, tp = (archive[name].values.reshape(-1, 160)[:, 56:61] for name in ("Hm0 (m)", "Tp (s)"))
    random, largest = np.random.default_rng(0), []
    for storm in np.argsort(-hs[:, 2])[:40]:
        each = [
            shear_and_moment(h, t, (math.tau / t / 3, (19.62 / h) ** 0.5), 0.3, 1, 0, random, 72)[0]
            for h, t in zip(hs[storm], tp[storm], strict=True)
        ]
        largest += list(np.abs(each).reshape(5, 12, -1).max(axis=(0, 2)))
    # The 60th largest of those years. Its count scatters by 8, which is 1.6% of the load.
    simulated = np.sort(largest)[-60]
    design = made[2].sel({"method": "storms", "quantity": "shear", "return_period": 10})
    assert float(design["counted_load"]) == pytest.approx(simulated, rel=0.04)
    assert float(design["load"]) == pytest.approx(simulated, rel=0.05)
    assert design["load_low"] < simulated < design["load_high"]


@pytest.mark.slow
def test_each_component_follows_the_direction_and_each_load_its_own_water_level(made):
    design = made[2].sel(return_period=10)
    fx, fy, fz, *_, mz, shear, _ = design["load"].values.T
    assert [fx[0], fy[0]] == pytest.approx(shear[0] * np.array([0.75**0.5, 0.5]), rel=0.02)
    assert fx[1:] == pytest.approx(shear[1:], rel=0.02)
    assert not fz.any() and not mz.any()
    storms = design.sel({"method": "storms", "quantity": ["shear", "moment"]})
    assert storms["governing_water_level"].values.tolist() == [-3, 0]
    assert storms["governing_direction"].values.tolist() == [240, 240]
    assert abs(design["check_error"]).max() < 0.04
    assert "site_depth_differs" in [message.code for message in messages_of(design)]


@pytest.mark.slow
def test_air_gap_wind_and_factors_stand_apart(made):
    brief, site, plain = made
    design = plain.copy(deep=True)
    above_water.add_air_gap(design, site, brief, 10.0)
    above_water.add_wind(
        design, brief, SteadyWind(wind_speed=30, areas=(WindArea(area=100, z=17, cd=1.5),))
    )
    above_water.add_factors(design, LoadFactors(waves=1.35, wind=1.1))
    assert design["load"].equals(plain["load"])
    force = 0.5 * 1.225 * 150 * (30 * 2**0.12) ** 2
    row = design.sel(quantity="moment", return_period=10)
    assert float(row["wind_load"]) == pytest.approx(57 * force)
    assert row["factored_load"].values == pytest.approx(
        1.35 * row["load"].values + 1.1 * 57 * force
    )
    assert design["air_gap_low"].values == pytest.approx(10 - design["crest_high"].values)
    assert design["crest_period"].values.tolist() == [10, 100, 1000, 10_000]
    assert "wave_in_deck" in [x.code for x in messages_of(design.sel(crest_period=10_000))]


def test_the_regular_waves_warnings_concern_that_wave_alone():
    heights = {"hmax_ensemble": [2, 12, 19.2, 40]}
    heights |= {f"wave_period_ensemble{end}": [10] * 4 for end in ("", "_low", "_high")}
    waves = xr.Dataset(
        {name: ("return_period", values) for name, values in heights.items()},
        {"return_period": [1.0, 10, 100, 1000]},
    )
    keys = {"methods": DesignMethods(theory="linear"), "conditions": Conditions(direction=270)}
    found = regular_design_loads(brief_of(pile(1), **keys), waves)
    scopes = {m.code: m.coordinates for m in messages_of(found, "warning")}
    assert {code: scope["return_period"] for code, scope in scopes.items()} == {
        "near_breaking": [100],
        "linear_wave": [10, 100],
        "design_wave_unsolved": [1000],
    }
    assert all(scope["method"] == ["regular_wave"] for scope in scopes.values())


def test_the_governing_sea_gives_the_load_when_the_highest_storms_miss_its_direction():
    def loads(seas, _):
        sizes = np.outer(seas.hm0 * np.cos(np.radians(seas.direction)), CRESTS)
        return SeaLoads(sizes[:, None], seas.direction[:, None])

    hm0, each = np.linspace(3, 5, 12), np.arange(12)
    seas = SiteSeas.lasting(3, hm0, 10, np.where(hm0 < 4.1, 0, 70))
    clusters = Clusters(peak=each, begin=each, end=each + 1)
    storms = StormLoads(loads(seas, 0).sizes[:, 0], hm0, seas.waves, clusters, 2.9, 1)
    term = LongTerm(brief_of(pile(1)), xr.Dataset(), loads)
    sea = term.matched(GoverningSea(0, 8, 14, 0), storms, 0, storms.modes.max())
    assert sea.hm0 == pytest.approx(hm0[6], rel=0.03)
    assert term.growth(sea) == pytest.approx([1])


def few_seas(direction):
    seas = {"hm0": [1.0, 2.2, 5.0], "tp": [5.0, 7.5, 11.0], "interval": [80.0, 19, 1]}
    return labelled(VARIABLES, seas | {"direction": [direction] * 3})


@pytest.mark.slow
def test_equivalent_loads_are_those_of_counting_every_sea():
    """The seas come from between two bearings of the table, and nearly along x."""
    site, random, rates = few_seas(255.0), np.random.default_rng(0), 0
    for hs, tp, share in zip(site["hm0"].values, site["tp"].values, [0.8, 0.19, 0.01], strict=True):
        cycles = rainflow(
            shear_and_moment(hs, tp, (0.25, math.pi), 0.4, 0.8, 2, random, 150)[1].ravel()
        )
        rates += (
            share * cycles["count"].values @ cycles["range"].values[:, None] ** [3, 5] / 270_000
        )
    expected = (rates * 25 * YEAR / 1e7) ** (1 / np.array([3, 5]))
    # The structure's own coefficients are the storm's, and must play no part.
    found = design_fatigue(brief_of(pile(0.4, cd=1.05, cm=1.2)), site, Fatigue())
    counted, dirlik, _ = found["equivalent_load"].sel(quantity=["my", "mx"]).values
    error = found["equivalent_load_error"].sel(quantity="my").values / counted[0]
    parts = np.cos(np.radians([15, 75]))
    assert (np.abs(counted / np.outer(parts, expected) - 1) < 0.02 + 2 * error).all()
    assert dirlik[0, 1] < 0.9 * counted[0, 1]
    assert found["damage_share"].sum() == pytest.approx(1)
    assert found["sector_damage_share"].sel(sector=270) == pytest.approx(1)


@pytest.mark.slow
def test_a_piles_damage_is_that_of_the_cantilevers_own_spectrum():
    beam = Cantilever(
        length=70, bending_stiffness=4e11, mass_per_length=6000, deck_mass=9e5, damping_ratio=0.03
    )
    site, curve, damage = few_seas(270.0), SNCurve.dnv("D", "seawater"), 0
    modulus = math.pi * (5**4 - 4.9**4) / (32 * 5) * 1e6
    for hs, tp, share in zip(site["hm0"].values, site["tp"].values, [0.8, 0.19, 0.01], strict=True):
        sea = SeaState(
            spectrum=Jonswap(hs=hs, tp=tp), depth=DEPTH, band_rad_s=(0.08 * math.pi, math.pi)
        )
        moment = response_statistics(sea, Response(cantilever=beam), Member(diameter=5, cd=0.8))
        moment = moment.sel(quantity="cantilever_moment")
        given = moment["omega"].values / math.tau, moment["spectrum"].values * math.tau / modulus**2
        damage += share * YEAR * spectral_damage(*given, curve, scf=1.2, thickness=0.05)

    keys = Fatigue(wall_thickness=0.05, scf=1.2, cantilever=beam, design_fatigue_factor=3)
    found = design_fatigue(brief_of(pile(5)), site, keys).isel(z=0)
    assert 2.5 < float(found["natural_period"]) < 5
    counted, dirlik, narrow = found["damage"].sel(point=90).values
    assert dirlik == pytest.approx(damage, rel=0.06)
    assert 0.95 * dirlik < counted < 1.15 * narrow
    assert float(found["life"][0]) == pytest.approx(1 / (3 * counted))
    stress = found["equivalent_stress"].sel(estimate="dirlik", exponent=3)
    assert float(stress.sel(point=30)) == pytest.approx(0.5 * float(stress.sel(point=90)), rel=1e-3)
    assert found["damage"].sel(point=0).max() < 1e-6 * counted


def test_one_oscillator_is_doubted_above_the_bed():
    found = xr.Dataset({"life": ("z", [20.0, 900])}, {"z": [-40.0, -20]})
    warn_of_oscillator(found, DEPTH)
    assert [len(messages_of(found.sel(z=z))) for z in (-40, -20)] == [0, 1]


def test_a_spread_sea_shares_its_variance_among_the_bearings():
    brief = replace(brief_of(pile(1)), model=SeaModel(spreading=Spreading(cosn=2)))
    compass = Compass.of(brief, 16)
    spread = compass.spread(np.cos(np.radians(compass.bearings)) ** 2, 0)
    assert spread[[0, 4]] == pytest.approx([0.75, 0.25])


@pytest.mark.slow
def test_a_spread_sea_has_the_first_order_share_of_the_equivalent_load_of_inertia():
    long = brief_of(pile(5))
    short = replace(long, model=replace(long.model, spreading=Spreading(cosn=2)))
    whole, shared = (design_fatigue(x, few_seas(270.0), Fatigue()) for x in (long, short))
    ratio = shared["equivalent_load"] / whole["equivalent_load"].sel(quantity="my", drop=True)
    in_line, across = ratio.sel(quantity=["my", "mx"], estimate="counted").values
    assert in_line == pytest.approx(0.75**0.5, rel=0.005)
    assert across == pytest.approx(0.25**0.5, rel=0.005)
    assert "fatigue_spreading" in {m.code for m in messages_of(shared, "note")}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"structure": "frame", "fatigue": {"wall_thickness": 0.05}}, "need a structural model"),
        ({"fatigue": {"wall_thickness": 50}}, "wall_thickness: 50.0 is out of range"),
        ({"fatigue": {"curve": "E"}}, "wall_thickness: is missing"),
        ({"fatigue": {"wall_thickness": 0.05, "z": [-50]}}, "is not on the pile"),
        ({"wind": {"wind_speed": [20, 30], "areas": [{"area": 9, "z": 20}]}}, "one for each"),
        ({"spectrum": "torsethaugen", "gamma": 2}, "no key of torsethaugen"),
        ({"water_level": [0, 150]}, "water_level"),
    ],
)
def test_a_mistake_is_named(keys, words):
    structures = {
        "pile": {"monopile": {"diameter": 2, "bottom": -40}},
        "frame": {"members": {"start": [0, 0, -40], "end": [5, 0, 15], "diameter": 1}},
    }
    work = {
        "campaigns": {"site": {"simulate": {"records": 10}, "depth": 40}},
        "structures": structures,
    }
    with pytest.raises(SettingError, match=words):
        plan_work(work | {"designs": {"a": {"campaign": "site", "structure": "pile"} | keys}})


def test_a_campaigns_storms_need_no_return_periods_if_a_design_takes_them():
    work = {
        "campaigns": {"site": {"simulate": {"records": 10}, "storms": {"threshold": 3}}},
        "structures": {"pile": {"monopile": {"diameter": 2, "bottom": -40}}},
    }
    plan_work(work | {"designs": {"a": {"campaign": "site", "structure": "pile", "depth": 40}}})
    with pytest.raises(SettingError, match=r"campaigns\.site\.return_periods: is missing"):
        plan_work(work)
