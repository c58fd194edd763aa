"""Compute a load's cumulants."""

from _launch import running

from crestline.second_order import cumulants

with running(snakemake) as job:
    job.write(cumulants(job.read(snakemake.input.kinematics)), snakemake.output.cumulants)
