"""Compute a design's loads in its regular waves."""

from _launch import running

from crestline._workflow.designs import brief_of
from crestline.design.regular import regular_design_loads

with running(snakemake) as job:
    _, brief, _ = brief_of(job, snakemake.input)
    job.write(
        regular_design_loads(brief, job.read(snakemake.input.waves)), snakemake.output.regular
    )
