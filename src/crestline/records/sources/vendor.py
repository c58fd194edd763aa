"""The statistics that an instrument or its provider has computed itself, to compare with ours."""

from collections.abc import Callable
from dataclasses import dataclass, field

from crestline.core.arrays import Complexes, Floats
from crestline.core.files import PathLike
from crestline.records.sources.file import NotWaveData
from crestline.records.sources.north import North
from crestline.tables.findings import Site


@dataclass(frozen=True, kw_only=True)
class VendorTable:
    name: str
    """Who computed it, and where it stands, as in "Datawell .his"."""
    time: Floats
    """As the vendor stamps each row, in seconds since 1970 UTC."""
    lead: Floats | float = 0.0
    """The seconds from the start of its samples to that stamp."""
    seconds: Floats | float | None = 1800.0
    """How long its samples last. None if they are those of one of our records."""
    columns: dict[str, Floats] = field(default_factory=dict)
    """By the names and in the units of records.nc. Directions have `declination` applied."""
    spectra: tuple[Floats, Floats, Floats, Complexes] | None = None
    """Frequencies, their widths, densities and moments, which give what the columns lack."""
    north: North = ""
    site: Site = field(default_factory=dict)
    reasons: str = ""
    """Why this vendor's values are known to differ from ours."""


Vendor = Callable[[], VendorTable]
"""Reads the table. Most jobs never do."""


class VendorFile(NotWaveData):
    """A file with no record of its own, but with the vendor's statistics of those beside it."""

    def __init__(self, path: PathLike, problem: str, *vendor: Vendor) -> None:
        super().__init__(path, problem)
        self.vendor = vendor
