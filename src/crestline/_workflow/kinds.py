"""Every kind of result, declared once: its section of the config, its files, and its report.

The config's keys, the targets, the wildcards, the rules that draw, the removal of results that are
no longer wanted, and the manual's pages of files and variables all follow from `KINDS`. Code is
named as "module:name" within crestline, so that reading this file imports none of it.
"""

import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

When = Callable[[Any, Any], object]


@dataclass(frozen=True)
class File:
    name: str
    """Under `results/SECTION/NAME/`."""
    holds: str
    """For the manual."""
    variables: str = ""
    """The table of a NetCDF file's variables. A module alone stands for its `VARIABLES`."""
    when: str | When | None = ""
    """When an entry has the file: always; if it has this key; if a function of the entry and the
    config says so; or, with None, as its data decide."""
    shown: bool = True
    """Whether a NetCDF file is given to the entry's section of the report."""

    def is_wanted(self, entry: Any, config: Any) -> bool:
        if callable(self.when):
            return bool(self.when(entry, config))
        return self.when == "" or bool(self.when and getattr(entry, self.when))


@dataclass(frozen=True, kw_only=True)
class Kind:
    section: str
    """Its key in the config, and its folder under `results/`."""
    wildcard: str
    meaning: str = ""
    """Of that key, for the manual."""
    config: str = ""
    """The class of an entry. A study has none, as the config only names it."""
    files: tuple[File, ...]
    heading: str
    """In the report."""
    report: str
    """The function that makes an entry's section of the report."""
    plot_rule: str
    plot_mb_per_gb: float = 3000
    """The memory that drawing needs, for each GB of results."""
    plots_quickly: bool = False
    """Whether drawing is too short a job to be sent to a cluster."""

    def path(self, name: str, file: str) -> str:
        return f"results/{self.section}/{name}/{file}"

    def wanted(self, config: Any, name: str) -> list[File]:
        """The files that an entry's keys ask for."""
        entry = getattr(config, self.section)[name] if self.config else None
        return [file for file in self.files if file.is_wanted(entry, config)]


def resolve(place: str) -> Any:
    return pkgutil.resolve_name(f"crestline.{place}" + ("" if ":" in place else ":VARIABLES"))


def _is_single(sea: Any, config: Any) -> bool:
    return not sea.is_set


def _is_chosen(sea: Any, config: Any) -> bool:
    """All of a campaign's records have their largest waves in the campaign's own results."""
    return sea.record != "all"


def _in_a_set(load: Any, config: Any) -> bool:
    return config.sea_states[load.sea_state].is_set and load.structure is None


CAMPAIGNS = Kind(
    section="campaigns",
    wildcard="campaign",
    meaning="Wave records to process, by name.",
    config="config.campaign:Campaign",
    files=(
        File(
            "records.nc", "Each record's statistics and flags", "records.common.variables:RECORDS"
        ),
        File("records.csv", "The same, as a table. Both include the rejected records"),
        File("files.csv", "Each file: read, set aside or skipped, and why; its span and checksum"),
        File(
            "spectra.nc",
            "Each spectrum, as wavespectra reads it",
            "records.analysis.variables:SPECTRA",
            None,
        ),
        File(
            "waves.nc", "Every up- and down-crossing wave", "records.analysis.variables:WAVES", None
        ),
        File(
            "directional.nc",
            "Each spectrum by direction, as wavespectra reads it",
            "records.directional.spectra",
            "directional",
        ),
        File(
            "systems.nc", "Each record's wave systems", "records.directional.systems", "directional"
        ),
        File("systems.csv", "The same, as a table", when="directional"),
        File(
            "vendor.nc",
            "Our statistics beside the vendor's own, if the files have such",
            "records.directional.vendor",
            None,
        ),
        File("vendor.csv", "The same, record by record", when=None),
        File("hmax.nc", "Scores of the closed formulas for Hmax", "extremes.comparison.validation"),
        File(
            "distributions.nc",
            "Each model's Hmax and crest, by record",
            "extremes.distributions:RECORDS",
        ),
        File("contest.nc", "The models' scores on held-out records", "extremes.comparison.contest"),
        File(
            "return_values.nc",
            "Return values, with the storms and the diagnostics",
            "extremes.long_term.variables",
            "return_periods",
        ),
        File(
            "climate.nc",
            "Scatter diagrams, roses, months, weather windows, and extremes by sector and month",
            "climate.variables:CLIMATE",
            "climate",
        ),
        File("scatter.csv", "Its scatter diagrams: in all, by sector and by month", when="climate"),
        File(
            "contours.nc",
            "Environmental contours, and design sea states along them",
            "climate.variables:CONTOURS",
            "contours",
        ),
        File("contours.csv", "Their points, as a table", when="contours"),
    ),
    heading="Campaigns",
    report="report.sections.campaigns:section",
    plot_rule="plot_campaign",
    plot_mb_per_gb=20,
)
ANNUAL_MAXIMA = Kind(
    section="annual_maxima",
    wildcard="maxima",
    meaning="Tables of each year's largest wave height, by name.",
    config="config.annual_maxima:AnnualMaxima",
    files=(
        File(
            "return_values.nc",
            "Return values by three distributions, and H1% to H13%",
            "extremes.long_term.variables:ANNUAL",
        ),
    ),
    heading="Annual maxima",
    report="report.sections.annual_maxima:section",
    plot_rule="plot_annual_maxima",
    plots_quickly=True,
)
SEA_STATES = Kind(
    section="sea_states",
    wildcard="sea_state",
    meaning="Spectra, by name.",
    config="config.sea_state:SeaStateEntry",
    files=(
        File("spectrum.nc", "The spectrum and its moments", "linear.description", _is_single),
        File("set.nc", "The same for a set of sea states", "linear.set_description", "is_set"),
        File(
            "extremes.nc",
            "The storm's largest wave and crest",
            "extremes.distributions:SEA_STATE",
            _is_chosen,
        ),
    ),
    heading="Sea states",
    report="report.sections.sea_states:section",
    plot_rule="plot_sea_state",
    plots_quickly=True,
)
STRUCTURES = Kind(
    section="structures",
    wildcard="structure",
    meaning="Piles, jackets and other tubular frames, by name.",
    config="config.structure:Structure",
    files=(
        File("structure.nc", "Its joints, members, sections and growth", "structures.description"),
        File("members.csv", "Its members, as they were understood"),
    ),
    heading="Structures",
    report="report.sections.structures:section",
    plot_rule="plot_structure",
    plots_quickly=True,
)
_ON_MEMBERS = (
    File(
        "member_loads.csv",
        "Its distributed loads, at the largest shear and moment",
        when="structure",
    ),
    File("joint_loads.csv", "The same as equivalent loads at its joints", when="structure"),
)
LOADS = Kind(
    section="loads",
    wildcard="load",
    meaning="Members and structures in a sea state, by name.",
    config="config.load:Load",
    files=(
        File("history.nc", "The load in each sea of a set", "loads.statistics.history", _in_a_set),
        File("history.csv", "The same, as a table", when=_in_a_set),
        File("governing.nc", "The sea that governs", "linear.description", _in_a_set, shown=False),
        File(
            "kinematics.nc", "Transfer functions", "second_order.variables:KINEMATICS", "z", False
        ),
        File("cumulants.nc", "Moments of the kinematics", "second_order.variables:CUMULANTS", "z"),
        File("morison.nc", "Statistics of the force at each level", "loads.statistics.levels", "z"),
        File("pile.nc", "Statistics of a pile's shear and moment", "loads.statistics.pile", "pile"),
        File(
            "frame.nc", "Statistics of a structure's loads", "loads.frame.statistics", "structure"
        ),
        File("frame_sea.nc", "The sea that they are for", "linear.description", "structure", False),
        *_ON_MEMBERS,
        File("series.nc", "A simulated time series", "loads.series", "time_series"),
        File("series.csv", "The same, as a table", when="time_series"),
        File("response.nc", "Linear responses", "loads.dynamics.response", "response"),
    ),
    heading="Loads in a random sea",
    report="report.sections.loads:section",
    plot_rule="plot_load",
    plots_quickly=True,
)
WAVE_CURRENTS = Kind(
    section="wave_currents",
    wildcard="wave_current",
    meaning="Regular design waves on a current, by name.",
    config="config.wave_current:WaveCurrent",
    files=(
        File("wave.nc", "A design wave over one period", "current.description"),
        File("loads.nc", "Its loads on a pile", "loads.regular.loads", "member"),
        File("shortcuts.nc", "Errors of the usual shortcuts", "loads.regular.shortcuts", "member"),
        File("frame.nc", "Its loads on a structure", "loads.frame.regular", "structure"),
        *_ON_MEMBERS,
    ),
    heading="Design waves on a current",
    report="report.sections.wave_currents:section",
    plot_rule="plot_wave",
    plots_quickly=True,
)
DESIGNS = Kind(
    section="designs",
    wildcard="design",
    meaning="Structures at the sites of campaigns, by name.",
    config="config.design:Design",
    files=(
        File("design.nc", "The N-year loads and the air gap", "design.variables"),
        File("design.csv", "The loads, as a table"),
        File("member_loads.csv", "Distributed loads, at each largest shear and moment"),
        File("joint_loads.csv", "The same as equivalent loads at the joints"),
        File("fatigue.nc", "Equivalent loads, damage and life", "design.fatigue.result", "fatigue"),
        File("return_values.nc", "The site's extreme waves", "extremes.long_term.variables"),
        File("contours.nc", "Its contours", "climate.variables:CONTOURS"),
        File("site.nc", "A working file: its sea states and storms", "design.site"),
        File(
            "groups.nc",
            "A working file: loads in wave groups",
            "design.samples:GROUPS",
            shown=False,
        ),
        File("regular.nc", "A working file: loads in regular waves", "design.regular", shown=False),
    ),
    heading="Designs",
    report="report.sections.designs:section",
    plot_rule="plot_design",
)
WIND_WAVES = Kind(
    section="wind_waves",
    wildcard="wind_wave",
    meaning="Joint series of wind and waves, by name.",
    config="config.wind_waves:WindWaves",
    files=(
        File("series.nc", "Joint series of wind and waves", "wind.series"),
        File("series.csv", "The same, as a table"),
        File("openfast/waves.Elev", "The elevation, for OpenFAST"),
        File("openfast/wind.wnd", "The wind at the hub, for OpenFAST"),
        File("loads.nc", "Their loads on a pile with a tower", "loads.wind", "tower"),
        File("loads.csv", "The same, as a table", when="tower"),
    ),
    heading="Wind and waves",
    report="report.sections.wind_waves:section",
    plot_rule="plot_wind_waves",
    plot_mb_per_gb=20_000,
)
FLUMES = Kind(
    section="flumes",
    wildcard="flume",
    meaning="Runs of the numerical flume, by name.",
    config="config.flume:Flume",
    files=(File("series.nc", "[The flume's](flume.md) gauges and probes", "flume.gauges"),),
    heading="Flumes",
    report="report.sections.flumes:section",
    plot_rule="plot_flume",
)
COHERENCES = Kind(
    section="coherences",
    wildcard="coherence",
    meaning="Estimates of the coherence of wind and waves, by name.",
    config="config.coherence:Coherence",
    files=(
        File("coherence.nc", "The estimate for each run", "wind.estimate"),
        File("fit.nc", "The fit to all of them", "wind.fit"),
    ),
    heading="Coherence of wind and waves",
    report="report.sections.coherences:section",
    plot_rule="plot_coherence",
)
STUDIES = Kind(
    section="studies",
    wildcard="study",
    files=(
        File("claims.csv", "A row per claim: its kind, values, tolerance, verdict and reason"),
        File("evidence.nc", "A working file: what the study's figures are drawn from"),
    ),
    heading="Papers",
    report="report.sections.studies:section",
    plot_rule="plot_study",
)

KINDS = (
    DESIGNS,
    CAMPAIGNS,
    ANNUAL_MAXIMA,
    SEA_STATES,
    LOADS,
    WAVE_CURRENTS,
    STRUCTURES,
    WIND_WAVES,
    FLUMES,
    COHERENCES,
    STUDIES,
)
