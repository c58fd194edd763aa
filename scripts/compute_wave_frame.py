"""Compute a structure's loads in regular waves."""

from dataclasses import replace

from _launch import running

from crestline.config.wave_current import WaveCurrent
from crestline.core.messages import inherit
from crestline.current.sweep import Sweep
from crestline.loads.frame.members import cases_of, write_joint_loads, write_member_loads
from crestline.loads.frame.regular import regular_frame_loads
from crestline.structures.description import restore_structure

with running(snakemake) as job:
    entry = job.settings(WaveCurrent)
    structure, waves = job.read(snakemake.input.structure), job.read(snakemake.input.wave)
    frame = regular_frame_loads(
        restore_structure(structure),
        replace(Sweep.of(waves), depth=entry.depth, current=entry.profiles()),
        entry.exposure,
        water_density=entry.water_density,
        convective=entry.convective,
    )
    inherit(frame, waves, structure)
    job.write(frame, snakemake.output.frame)
    write_member_loads(cases_of(frame), snakemake.output.members)
    write_joint_loads(cases_of(frame), snakemake.output.joints)
