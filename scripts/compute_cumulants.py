"""Compute a load's cumulants and distributions."""

from _launch import running

from crestline.second_order import cumulants, distributions

with running(snakemake) as job:
    kinematics = job.read(snakemake.input.kinematics)
    result = cumulants(kinematics).assign(distributions(kinematics).data_vars)
    job.write(result, snakemake.output.cumulants)
