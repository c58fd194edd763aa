"""One entry's share of the report: its answers, facts, messages, tables and figures.

A section is saved as a folder of figures, CSV files and a `section.json`, so that a change to one
result redraws only its own figures, and the page is put together without reading any NetCDF.
"""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from itertools import islice
from pathlib import Path
from typing import Any

import xarray as xr

from crestline.core.cells import unrounded
from crestline.core.csv import write_csv
from crestline.core.files import PathLike, write_text
from crestline.core.messages import Message, is_simulated, messages_of, notes_of
from crestline.plot.fonts import missing_font
from crestline.plot.style import Plot
from crestline.report._citations import METHODS
from crestline.report._figure_files import write_figure
from crestline.report._wording import Wording
from crestline.report.answers import Basis

_MOST_ROWS = 100


class Section:
    """Messages and the label "simulated" are taken from the datasets that the section shows.

    A warning marks the numbers of the dataset that holds it: see `part`. An answer or a row that
    is `about` a selection from that dataset gets only the warnings that concern the selection.
    A warning that no part takes stands with the summary.
    """

    def __init__(self, kind: str, name: str, *shown: xr.Dataset, title: str = "") -> None:
        self.simulated = any(map(is_simulated, shown))
        self.content: dict[str, Any] = {
            "kind": kind,
            "name": name,
            "title": title or f"{kind} {name}",
            "simulated": self.simulated,
            "summary": "",
            "citation": "",
            "methods": [],
            "claims": [],
            "warnings": _warnings(*shown),
            "notes": [text for dataset in shown for text in notes_of(dataset)],
            "parts": [],
        }
        self._figures: list[tuple[dict[str, Any], Plot]] = []
        self._tables: dict[str, tuple[list[str], list[list[object]]]] = {}
        self._basis: Sequence[xr.Dataset]
        self.part("")
        self._basis = shown

    def part(self, title: str, *basis: xr.Dataset, opens: bool = False) -> None:
        """Begin a part. What is added from here on rests on `basis`, and carries its warnings.

        One that `opens` the report stands on its first page, and not among the details.
        """
        self.content["notes"] += [text for dataset in basis for text in notes_of(dataset)]
        self._basis = basis
        self._part: dict[str, Any] = {
            "title": title,
            "opens": opens,
            "simulated": self.simulated or any(map(is_simulated, basis)),
            "warnings": _warnings(*basis),
            "facts": [],
            "tables": [],
            "figures": [],
        }
        self.content["parts"].append(self._part)

    def summarise(self, line: str) -> None:
        """Add a sentence to the line that stands above this section's answers."""
        self.content["summary"] = f"{self.content['summary']} {line}".strip()

    def answer(
        self,
        label: str,
        value: str,
        detail: str = "",
        *,
        about: xr.Dataset | None = None,
        warning: Message | None = None,
        numbers: Iterable[Mapping[str, Any]] = (),
        basis: Basis = Basis(),
        leads: bool = True,
    ) -> None:
        """A fact for the files of answers. If it `leads`, it opens the page too.

        `warning` touches it alone. `numbers` are made by `quantity`.
        """
        self.fact(label, value)
        stated = {key: text for key, text in asdict(basis).items() if text}
        notes = (note for dataset in self._basis for note in messages_of(dataset, "note"))
        for note in (note for note in notes if stated and note.code == "from_return_value"):
            stated["origin"] = note.text[0].lower() + note.text[1:].removesuffix(".")
        self._part["facts"][-1] |= {
            "detail": detail,
            "is_answer": True,
            "leads": leads,
            "warnings": self._concerning(about) + ([_stored(warning)] if warning else []),
            "numbers": list(numbers),
            "basis": stated,
        }

    def fact(self, label: str, value: str) -> None:
        fact = {"label": label, "value": value, "detail": "", "warnings": []}
        self._part["facts"].append(fact | {"is_answer": False, "leads": False})

    def claim(self, statement: str, verdict: str) -> None:
        """A line of the scoreboard that opens the page."""
        self.content["claims"].append({"statement": statement, "verdict": verdict})

    def cite(self, *methods: object) -> None:
        """Credit those of these models, spectra and methods that have a paper in `METHODS`."""
        self.content["methods"] += [name for name in map(str, methods) if name in METHODS]

    def table(
        self,
        caption: str,
        header: Sequence[str],
        rows: Iterable[Sequence[str]],
        *,
        name: str = "",
        most_rows: int = _MOST_ROWS,
        remarks: bool = False,
        about: Iterable[xr.Dataset] = (),
    ) -> None:
        """The page shows the first `most_rows`, and the file `name`.csv holds them all.

        With `remarks`, the last column is prose, which the page puts under its row. `about`
        has a selection for each row.
        """
        every, file = list(rows), f"{name or f'table_{len(self._tables) + 1}'}.csv"
        names, values = unrounded(header, every)
        if self._part["simulated"]:
            names, values = [*names, "simulated"], [[*row, "true"] for row in values]
        self._tables[file] = names, values
        shown = [list(row) for row in every[:most_rows]]
        table = {"caption": caption, "header": list(header), "rows": shown, "count": len(every)}
        by_row = [self._concerning(row) for row in islice(about, most_rows)]
        self._part["tables"].append(table | {"file": file, "remarks": remarks, "by_row": by_row})

    def figure(self, name: str, figure: Plot, *, leads: bool = False) -> None:
        """One that `leads` shows a design value, and so may open the page."""
        caption = figure.caption
        if figure.missing_letters:
            warning = Message("missing_font", missing_font(figure.missing_letters))
            self.content["warnings"].append(_stored(warning))
        if self._part["simulated"]:
            figure.mark_simulated()
            caption = f"Simulated. {caption}"
        about = {"file": f"{name}.png", "caption": caption, "leads": leads}
        self._part["figures"].append(about := about | {"simulated": self._part["simulated"]})
        self._figures.append((about, figure))

    def save(
        self,
        folder: PathLike,
        sources: Mapping[str, str],
        *,
        pdf: bool = False,
        time_zone: str = "UTC",
    ) -> None:
        reworded = Wording(sources, time_zone=time_zone)
        for about, figure in self._figures:
            size = write_figure(figure, Path(folder, about["file"]), about["caption"], pdf=pdf)
            about |= {"size": size, "pdf": pdf}
        tables = reworded(self._tables)
        for file, (header, rows) in tables.items():
            write_csv(Path(folder, file), header, rows)
        write_text(Path(folder, "tables.json"), json.dumps(tables))
        first, *others = self.content["parts"]
        taken = [warning for part in others for warning in part["warnings"]]
        first["warnings"] = [w for w in self.content["warnings"] if w not in taken]
        rows = [row for table in first["tables"] for row in table["by_row"]]
        for warnings in (*rows, *(fact["warnings"] for fact in first["facts"])):
            warnings[:] = [w for w in warnings if w not in taken]
        stored = self.content | {"notes": list(dict.fromkeys(self.content["notes"]))}
        del stored["warnings"]
        write_text(
            Path(folder, "section.json"), json.dumps(reworded(stored | {"sources": sources}))
        )

    def _concerning(self, about: xr.Dataset | None) -> list[list[str]]:
        return _warnings(*self._basis, about=about)


def zone_of(settings: Mapping[str, Any]) -> str:
    """The zone for an entry's times. Its settings hold those of the report under `report`."""
    return settings.get("report", {}).get("time_zone", "UTC")


def among(results: Mapping[str, xr.Dataset], *stems: str) -> list[xr.Dataset]:
    """Those of these results that an entry has."""
    return [results[stem] for stem in stems if stem in results]


def each(dataset: xr.Dataset, dim: str) -> dict[Any, xr.Dataset]:
    """The selection at each value of a coordinate, such as the rows of a table."""
    return {value: dataset.isel({dim: i}) for i, value in enumerate(dataset[dim].values.tolist())}


def _warnings(*datasets: xr.Dataset, about: xr.Dataset | None = None) -> list[list[str]]:
    found = (m for dataset in datasets for m in messages_of(dataset, "warning"))
    kept = (tuple(_stored(m)) for m in found if about is None or m.concerns(about))
    return [list(warning) for warning in dict.fromkeys(kept)]


def _stored(warning: Message) -> list[str]:
    return [warning.code, warning.campaign, " ".join(warning.text.splitlines())]
