"""Compute the statistics of a load's forces."""

from _launch import running

from crestline.loads import Member, Storm
from crestline.loads.messages import warn_of_bare_member
from crestline.loads.statistics.levels import forces_from

with running(snakemake) as job:
    spectrum, kinematics, cumulants = (job.read(path) for _, path in snakemake.input.items())
    member, storm = job.settings(Member), job.settings(Storm)
    forces = forces_from(job.sea_state(spectrum), kinematics, cumulants, member, storm)
    warn_of_bare_member(forces, snakemake.params.pile_options)
    job.write(forces, snakemake.output.morison)
