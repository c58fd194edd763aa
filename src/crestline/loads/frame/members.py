"""The load on each member at a governing instant, in the forms that a structural program takes."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats
from crestline.core.csv import write_csv
from crestline.core.files import PathLike
from crestline.core.messages import is_simulated
from crestline.core.variables import coordinate, variable
from crestline.fields.grid import FlowGrid, NodeFlow
from crestline.loads.frame.standing import QUANTITIES, Facing, with_resultants
from crestline.structures.description import AXIS, GEOMETRY, geometry_of

CASES = ("shear", "moment")
UNIT = {"comment": "In the unit that quantity_unit gives: N or N m."}
QUANTITY = {
    "quantity": coordinate("quantity", "load about the bed at x = y = 0", values=list(QUANTITIES)),
    "quantity_unit": coordinate("quantity", "its unit", values=list(QUANTITIES.values())),
}
VARIABLES = {
    **GEOMETRY,
    "load_case": coordinate("load_case", "resultant that is at its largest", values=list(CASES)),
    "case_direction": variable("load_case", "bearing that its waves come from", "degree"),
    "case_load": variable("load_case quantity", "total load at that instant", **UNIT),
    "member_force": variable("load_case member axis", "force on each member", "N"),
    "member_moment": variable("load_case member axis", "its moment about the bed", "N m"),
    "joint_force": variable("load_case joint axis", "equivalent force at each joint", "N"),
    "strip_member": variable("strip", "member that a strip lies on, counted from 0", "1"),
    "strip_distance": variable("load_case strip end", "its wet ends, from the member's start", "m"),
    "strip_force": variable("load_case strip end axis", "force per length at those ends", "N m-1"),
}
_LEFT_OUT = "waves and current only; no weight or buoyancy"
Case = dict[str, Any]
LabelledCase = tuple[dict[str, Any], xr.Dataset]
"""Some first columns of a table by their headings, and the selection of one `load_case`."""


def load_case(facing: Facing, grid: FlowGrid | NodeFlow, nodes: int, scale: float = 1.0) -> Case:
    """The variables of one case, at the grid's instant. Each strip's load changes linearly along
    its wet part, and has the true force and moment. So do a member's two joint loads."""
    pieces, frame, sums = facing.pieces, facing.standing.frame, facing.by_piece(grid, nodes)[0]
    force, moment, wet = scale * sums[:, :3], scale * sums[:, 3:6], sums[:, 6:7]
    from_bed = pieces.start + np.array([0, 0, facing.standing.bed_depth])
    first_moment = np.cross(moment - np.cross(from_bed, force), pieces.axis)
    span = np.where(wet > 1e-6 * pieces.length[:, None], wet, np.inf)
    middle = sums[:, 7:] / span
    tilt = 6 * (first_moment - middle * force) / span**2 * pieces.axis.any(axis=1, keepdims=True)
    ends = pieces.distance[:, None] + middle + np.array([-0.5, 0.5]) * np.where(span == wet, wet, 0)

    geometry = geometry_of(frame)
    joints = geometry["member_joint"][pieces.member]
    length = np.linalg.norm(np.diff(geometry["joint_position"][joints], axis=1), axis=2)
    at_end = (first_moment + pieces.distance[:, None] * force) / np.where(length, length, np.inf)
    members = len(geometry["member"])
    return {
        "case_direction": facing.direction,
        "case_load": with_resultants(np.append(force.sum(axis=0), moment.sum(axis=0))),
        "member_force": _by(pieces.member, force, members),
        "member_moment": _by(pieces.member, moment, members),
        "joint_force": _by(
            joints.T.ravel(), np.vstack([force - at_end, at_end]), len(geometry["joint"])
        ),
        "strip_distance": ends,
        "strip_force": np.stack([force / span - tilt, force / span + tilt], axis=1),
    }


def together(facing: Facing, cases: Sequence[Case]) -> dict[str, Any]:
    """The values of `VARIABLES`, from a case for each of `CASES`."""
    stacked = {name: np.array([case[name] for case in cases]) for name in cases[0]}
    strips = {"strip_member": facing.pieces.member.astype(np.int32)}
    return geometry_of(facing.standing.frame) | stacked | strips


def cases_of(frame: xr.Dataset) -> list[LabelledCase]:
    return [({}, frame.sel(load_case=name)) for name in CASES]


def write_member_loads(cases: Sequence[LabelledCase], path: PathLike) -> None:
    """A row for each wet strip. An attachment has a force, and so stands among the joints too."""

    def rows(case: xr.Dataset) -> Iterator[list[Any]]:
        member, (starts, ends) = case["strip_member"].values, _ends_of(case)
        length = np.linalg.norm(ends - starts, axis=1)
        names, joints = case["member"].values, case["joint"].values[case["member_joint"].values]
        distance, force = case["strip_distance"].values, case["strip_force"].values
        for strip in np.flatnonzero(distance[:, 1] > distance[:, 0]):
            of, (near, far) = member[strip], distance[strip].tolist()
            resultant = (force[strip].mean(axis=0) * (far - near)).tolist()
            spread = [near, far, *force[strip].ravel().tolist()] if length[of] else [""] * 8
            yield [names[of], *joints[of], float(length[of]), *spread, *resultant]

    per_metre = [f"q{axis}_{end} (N/m)" for end in ("from", "to") for axis in AXIS]
    header = ["member", "start_joint", "end_joint", "length (m)", "from (m)", "to (m)", *per_metre]
    _write(cases, path, [*header, *(f"f{axis} (N)" for axis in AXIS)], rows)


def write_joint_loads(cases: Sequence[LabelledCase], path: PathLike) -> None:
    def rows(case: xr.Dataset) -> Iterator[list[Any]]:
        values = np.hstack([case["joint_position"].values, case["joint_force"].values]).tolist()
        return ([joint, *row] for joint, row in zip(case["joint"].values, values, strict=True))

    header = ["joint", *(f"{axis} (m)" for axis in AXIS), *(f"f{axis} (N)" for axis in AXIS)]
    _write(cases, path, header, rows)


def _write(
    cases: Sequence[LabelledCase],
    path: PathLike,
    header: list[str],
    rows: Callable[[xr.Dataset], Iterator[list[Any]]],
) -> None:
    last = {"includes": _LEFT_OUT} | ({"simulated": "true"} if is_simulated(cases[0][1]) else {})
    every = (
        [
            *labels.values(),
            f"largest {x['load_case'].item()}",
            float(x["case_direction"]),
            *row,
            *last.values(),
        ]
        for labels, x in cases
        for row in rows(x)
    )
    write_csv(path, [*cases[0][0], "load_case", "direction (deg)", *header, *last], every)


def _ends_of(frame: xr.Dataset) -> Floats:
    return frame["joint_position"].values[frame["member_joint"].values.T]


def _by(index: Any, vectors: Floats, count: int) -> Floats:
    return np.column_stack([np.bincount(index, part, count) for part in vectors.T])
