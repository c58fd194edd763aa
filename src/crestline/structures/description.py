"""A structure as a dataset, and back."""

import json
import math
from dataclasses import asdict
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.csv import write_csv
from crestline.core.files import PathLike
from crestline.core.messages import add_note
from crestline.core.variables import coordinate, labelled, variable
from crestline.structures.attachment import Attachment
from crestline.structures.frame import Frame, Station, Tube
from crestline.structures.growth import MarineGrowth, TaperedGrowth

AXIS = ("x", "y", "z")
GEOMETRY = {
    "axis": coordinate("axis", "east, north and up", values=list(AXIS)),
    "end": coordinate("end", "which end", values=["start", "end"]),
    "member": coordinate("member", "name of each member, and then of each attachment"),
    "joint": coordinate("joint", "name of each joint, and then of each attachment"),
    "joint_position": variable("joint axis", "position of the joint", "m"),
    "member_joint": variable("member end", "joint at each end, counted from 0", "1"),
    "member_diameter": variable("member end", "bare diameter; zero for an attachment", "m"),
}
VARIABLES = {
    **GEOMETRY,
    "member_factor": variable("member", "factor on its drag and inertia", "1"),
    "station_member": variable("station", "member that a section lies on, counted from 0", "1"),
    "station_share": variable("station", "share of its length at which the section holds", "1"),
    "station_diameter": variable("station", "bare diameter", "m"),
    "station_cd": variable("station", "drag coefficient", "1"),
    "station_cm": variable("station", "inertia coefficient", "1"),
    "station_rough_cd": variable("station", "drag coefficient under growth that gives none", "1"),
    "station_rough_cm": variable("station", "inertia coefficient under such growth", "1"),
}


def geometry_of(frame: Frame) -> dict[str, Any]:
    """The values of `GEOMETRY`. An attachment is a member of no length, on a joint of its own."""
    names = [point.name or f"attachment {n}" for n, point in enumerate(frame.attachments, 1)]
    ends = [end for x in frame.tubes for end in zip(x.joints, (x.start, x.end), strict=True)]
    ends += [(name, x.at) for name, x in zip(names, frame.attachments, strict=True) for _ in "ab"]
    joints = {end: place for place, end in enumerate(dict.fromkeys(ends))}
    diameters = [(tube.sections[0].diameter, tube.sections[-1].diameter) for tube in frame.tubes]
    return {
        "member": [*(tube.name for tube in frame.tubes), *names],
        "joint": [name for name, _ in joints],
        "joint_position": np.array([position for _, position in joints], float),
        "member_joint": np.array([joints[end] for end in ends], np.int32).reshape(-1, 2),
        "member_diameter": np.array(diameters + [(0, 0)] * len(names), float),
    }


def describe_structure(frame: Frame) -> xr.Dataset:
    rows = [(n, *station) for n, tube in enumerate(frame.tubes) for station in tube.sections]
    member, *columns = np.array(rows, float).T
    found = {f"station_{name}": x for name, x in zip(Station._fields, columns, strict=True)}
    found["station_member"] = member.astype(np.int32)
    found["member_factor"] = np.append(
        [x.factor for x in frame.tubes], [1.0] * len(frame.attachments)
    )
    dataset = labelled(VARIABLES, geometry_of(frame) | found, title="A tubular structure")
    for name in ("marine_growth", "attachments"):
        dataset.attrs[name] = json.dumps([asdict(item) for item in getattr(frame, name)])
    if frame.marine_growth:
        add_note(dataset, "marine_growth", f"There is {growth_words(dataset)}.")
    return dataset


def restore_structure(dataset: xr.Dataset) -> Frame:
    """Its `bed` is left for a load to give."""
    rows = np.column_stack([dataset[f"station_{name}"] for name in Station._fields])
    stations = np.split(rows, np.flatnonzero(np.diff(dataset["station_member"])) + 1)
    ends = dataset["member_joint"].values
    positions, joints = dataset["joint_position"].values[ends], dataset["joint"].values[ends]
    names, factors = dataset["member"].values.tolist(), dataset["member_factor"].values.tolist()
    tubes = tuple(
        Tube.through(
            (Station(*row) for row in own.tolist()),
            start=tuple(positions[n, 0].tolist()),
            end=tuple(positions[n, 1].tolist()),
            factor=factors[n],
            name=names[n],
            joints=tuple(map(str, joints[n])),
        )
        for n, own in enumerate(stations)
    )
    points = [x | {"at": tuple(x["at"])} for x in json.loads(dataset.attrs["attachments"])]
    attachments = tuple(Attachment(**keys) for keys in points)
    return Frame(
        tubes=tubes, bed=-math.inf, marine_growth=_layers(dataset), attachments=attachments
    )


def growth_words(structure: xr.Dataset) -> str:
    def words(layer: MarineGrowth) -> str:
        sizes = dict.fromkeys(
            [getattr(layer, "bottom_thickness", layer.thickness), layer.thickness]
        )
        ends = (("from", layer.bottom), ("up to", layer.top))
        span = "".join(f" {word} z = {z:g} m" for word, z in ends if z is not None)
        return f"{' to '.join(f'{size:g}' for size in sizes)} m thick{span}"

    layers = _layers(structure)
    return f"marine growth {' and '.join(map(words, layers))}" if layers else "no marine growth"


def write_members_csv(structure: xr.Dataset, path: PathLike) -> None:
    """The bare members as they were understood, with the coefficients at their starts."""
    sizes = ["diameter1 (m)", "diameter2 (m)", "cd", "cm", "factor"]
    header = ["member", "start_joint", "end_joint", *(f"{a}{n} (m)" for n in "12" for a in AXIS)]
    rows = (
        [
            x.name,
            *x.joints,
            *x.start,
            *x.end,
            x.section.diameter,
            x.sections[-1].diameter,
            x.section.cd,
            x.section.cm,
            x.factor,
        ]
        for x in restore_structure(structure).tubes
    )
    write_csv(path, [*header, *sizes], rows)


def _layers(dataset: xr.Dataset) -> tuple[MarineGrowth, ...]:
    return tuple(
        (TaperedGrowth if "bottom_thickness" in keys else MarineGrowth)(**keys)
        for keys in json.loads(dataset.attrs["marine_growth"])
    )
