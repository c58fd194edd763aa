"""Compute the statistics of a load's forces."""

from _launch import running

from crestline.loads import Member, morison_statistics

with running(snakemake) as job:
    forces = morison_statistics(job.read(snakemake.input.cumulants), job.settings(Member))
    job.write(forces, snakemake.output.morison)
