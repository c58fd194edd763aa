"""The long tables of a climate and of its contours, as CSV. The report writes the short ones."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import xarray as xr

from crestline.core.csv import write_csv
from crestline.core.files import PathLike
from crestline.core.messages import is_simulated
from crestline.records.common.ratios import HS_NAMES


def write_scatter_csv(climate: xr.Dataset, path: PathLike) -> None:
    """A row for each cell that has records: in all, by sector and by month."""

    def rows() -> Iterator[list[object]]:
        for name, period in (("scatter", "Tp"), ("scatter_tz", "Tz")):
            for by in ("", "sector", "month"):
                if (table := climate.get(f"{by}_{name}".lstrip("_"))) is None:
                    continue
                axes, counts = [table[dim].values.tolist() for dim in table.dims], table.values
                for cell in np.argwhere(counts):
                    *own, hs, edge = (axis[i] for axis, i in zip(axes, cell, strict=True))
                    groups = (own[0] if by == x else "all" for x in ("sector", "month"))
                    yield [*groups, period, hs, edge, int(counts[tuple(cell)])]

    header = ["sector (deg)", "month", "period", "hs from (m)", "period from (s)", "records"]
    _write(climate, path, header, rows())


def write_contours_csv(contours: xr.Dataset, path: PathLike) -> None:
    hs, period = HS_NAMES[contours.attrs["hs_definition"]], contours.attrs["period_name"].title()
    columns = xr.broadcast(contours["return_period"], contours["hs"], contours["period"])
    rows = np.array([column.values.ravel() for column in columns]).T
    header = ["return period (years)", f"{hs} (m)", f"{period} (s)"]
    _write(contours, path, header, rows[np.isfinite(rows[:, 1])].tolist())


def _write(
    result: xr.Dataset, path: PathLike, header: list[str], rows: Iterable[Sequence[object]]
) -> None:
    if is_simulated(result):
        header, rows = [*header, "simulated"], ([*row, "true"] for row in rows)
    write_csv(path, header, rows)
