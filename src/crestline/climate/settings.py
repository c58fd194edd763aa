"""The settings of a campaign's `climate` and `contours`."""

from dataclasses import dataclass

from crestline.core.checks import require_between, require_choice, require_whole
from crestline.core.limits import require_at_most
from crestline.errors import SettingError
from crestline.extremes.settings import checked_return_periods

METHODS = {"direct_iform": "direct IFORM", "iform": "IFORM", "isorm": "ISORM"}
JOINT_MODELS = {"haselsteiner": "Haselsteiner et al.'s model", "dnv": "DNV's model"}
CONTOUR_PERIODS = (1.0, 10.0, 100.0)
_MOST_IN_A_LIST = 20


@dataclass(frozen=True, kw_only=True)
class WeatherWindows:
    """The operations to find weather windows for: each limit of Hs with each duration.

    Examples
    --------
    >>> from crestline.climate import WeatherWindows
    >>> lifts = WeatherWindows(hs=(1.5, 2.0), hours=(24, 72))
    """

    hs: tuple[float, ...] = (1.0, 1.5, 2.0, 2.5)
    """The limits in m that Hs must stay below, in the campaign's own definition."""
    hours: tuple[int, ...] = (12, 24, 48, 72)
    """The durations, in whole hours."""
    bridge_hours: int = 6
    """Gaps of up to this many missing hours are filled by a straight line."""

    def __post_init__(self) -> None:
        for key, low, high in (("hs", 0.01, 25), ("hours", 1, 8766)):
            if not len(values := getattr(self, key)):
                raise SettingError(key, "is empty; give one value or more, or leave it out")
            require_at_most(key, len(values), _MOST_IN_A_LIST, "values", "give fewer")
            for value in values:
                require_between(low, high, **{key: value})
        for hours in self.hours:
            require_whole(hours=hours)
        require_between(0, 48, bridge_hours=self.bridge_hours)


@dataclass(frozen=True, kw_only=True)
class Climate:
    """The classes of a site's tables.

    Examples
    --------
    >>> from crestline.climate import Climate
    >>> fine = Climate(sectors=12, hs_step=0.25)
    """

    sectors: int = 8
    """The number of sectors of direction. The first is centred on north."""
    hs_step: float = 0.5
    """The width of a class of Hs, in m."""
    period_step: float = 1.0
    """The width of a class of period, in s."""
    windows: WeatherWindows = WeatherWindows()
    """The weather windows to count."""

    def __post_init__(self) -> None:
        require_between(2, 36, sectors=self.sectors)
        require_whole(sectors=self.sectors)
        require_between(0.001, 5, hs_step=self.hs_step)
        require_between(0.01, 10, period_step=self.period_step)


@dataclass(frozen=True, kw_only=True)
class Contours:
    """How environmental contours of Hs and period are found.

    Examples
    --------
    >>> from crestline.climate import Contours
    >>> as_in_the_code = Contours(method="iform", model="dnv", state_hours=3)
    """

    method: str = "direct_iform"
    """direct_iform, which counts storms; or iform or isorm, which count sea states."""
    model: str | None = None
    """The joint model for iform and isorm: haselsteiner, which is the default, or dnv."""
    return_periods: tuple[float, ...] = ()
    """In years. By default they are the campaign's, or else 1, 10 and 100."""
    period: str | None = None
    """tz or tp. By default it is Tz if that was measured."""
    state_hours: float | None = None
    """How long a sea state lasts, for iform and isorm. By default it is the records' interval."""
    max_steepness: float | None = None
    """Steeper seas are cut off. It is Hm0 over the deep-water length at Tp, by default 1/15."""
    design_seas: int = 9
    """How many sea states to list along each contour."""

    def __post_init__(self) -> None:
        require_choice("method", self.method, METHODS)
        if self.model is not None:
            require_choice("model", self.model, JOINT_MODELS)
        if self.period is not None:
            require_choice("period", self.period, ("tz", "tp"))
        for key in ("model", "state_hours"):
            if self.method == "direct_iform" and getattr(self, key) is not None:
                raise SettingError(
                    key, "is not used by direct_iform; set `method` to iform or isorm"
                )
        count = len(self.return_periods)
        require_at_most("return_periods", count, _MOST_IN_A_LIST, "values", "give fewer")
        checked_return_periods(self.return_periods)
        require_between(0.1, 24, state_hours=self.state_hours)
        require_between(0.02, 1, max_steepness=self.max_steepness)
        require_between(3, 100, design_seas=self.design_seas)
        require_whole(design_seas=self.design_seas)
