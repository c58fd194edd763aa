"""Many sea states at one site."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from crestline.core.checks import require_band
from crestline.errors import SettingError
from crestline.linear.sea_state import SeaState
from crestline.linear.spectra import Spectrum
from crestline.linear.spreading import MeasuredSpreading, Spreading
from crestline.linear.systems import WaveSystems


@dataclass(frozen=True, kw_only=True, repr=False)
class SeaStateSet:
    """Sea states that share a depth. Indexing gives a `SeaState`.

    Examples
    --------
    >>> from crestline.linear import Jonswap, SeaStateSet
    >>> spectra = [Jonswap(hs=8, tp=11), Jonswap(hs=8, tp=14)]
    >>> seas = SeaStateSet(spectra=spectra, labels=["short", "long"], depth=70)
    >>> seas[1].spectrum.tp
    14
    """

    spectra: Sequence[Spectrum]
    """Formulas, tables, or both."""
    labels: Sequence[str]
    """The name by which results call each."""
    depth: float
    """The still-water depth in m, or `inf`."""
    band_rad_s: tuple[float, float] | None = None
    """One band for all. By default each has its own, which ends at its √(2g/Hs)."""
    direction: float | None = None
    """The mean direction of all, as for a `SeaState`."""
    spreading: Spreading | Sequence[Spreading | MeasuredSpreading] | None = None
    """One for all, or one for each."""
    axis: float | None = None
    """The in-line axis of all. By default each has its own mean direction."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "spectra", tuple(self.spectra))
        object.__setattr__(self, "labels", tuple(map(str, self.labels)))
        if not 0 < len(self.spectra) == len(self.labels):
            raise SettingError(
                "labels",
                f"there are {len(self.labels)} for {len(self.spectra)} spectra; "
                "give one or more spectra, and a label for each",
            )
        if not self.depth > 0:
            raise SettingError("depth", f"{self.depth!r} is impossible; give a depth above zero")
        require_band(band_rad_s=self.band_rad_s)
        if any(isinstance(spectrum, WaveSystems) for spectrum in self.spectra):
            raise SettingError("spectra", "wave systems make a single sea state, and not a set")
        if isinstance(self.spreading, Sequence) and len(self.spreading) != len(self.spectra):
            raise SettingError("spreading", "give one for all spectra, or one for each")

    def __len__(self) -> int:
        return len(self.spectra)

    def __getitem__(self, index: int) -> SeaState:
        spreading = self.spreading
        try:
            return SeaState(
                spectrum=self.spectra[index],
                depth=self.depth,
                band_rad_s=self.band_rad_s,
                direction=self.direction,
                spreading=spreading[index] if isinstance(spreading, Sequence) else spreading,
                axis=self.axis,
            )
        except SettingError as error:
            problem = f"in the sea state {self.labels[index]!r}, {error.problem}"
            raise SettingError(error.key, problem) from None

    def __iter__(self) -> Iterator[SeaState]:
        return map(self.__getitem__, range(len(self)))

    def __repr__(self) -> str:
        return f"<SeaStateSet: {len(self)} sea states in {self.depth:g} m>"


def label_of(parameters: dict[str, float]) -> str:
    return ", ".join(f"{key} {value:g}" for key, value in parameters.items())
