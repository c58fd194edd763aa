"""From an entry under `designs`, and the files that it names, to the stages of its work."""

from typing import Any

import xarray as xr

from crestline._workflow.job import Job
from crestline.config.build import build
from crestline.config.current import profile_of
from crestline.config.design import Design
from crestline.core.files import sha256
from crestline.design.brief import Brief
from crestline.structures.description import restore_structure


def brief_of(job: Job, inputs: Any) -> tuple[Design, Brief, xr.Dataset]:
    """The entry, with those of its keys that the rule has; its brief; and its structure."""
    entry, structure = build(Design, job.given), job.read(inputs.structure)
    job.sources |= {file: sha256(file) for file in entry.files}
    brief = Brief(
        structure=restore_structure(structure),
        depth=job.given["depth"],
        current=profile_of(entry.current),
        conditions=entry.conditions,
        model=entry.model,
        methods=entry.methods,
        water_density=entry.water_density,
    )
    return entry, brief, structure
