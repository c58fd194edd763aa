"""Compute a design's fatigue over the whole climate."""

from _launch import running

from crestline._workflow.designs import brief_of
from crestline.design.fatigue.result import design_fatigue

with running(snakemake) as job:
    entry, brief, _ = brief_of(job, snakemake.input)
    fatigue = design_fatigue(brief, job.read(snakemake.input.site), entry.fatigue)
    job.write(fatigue, snakemake.output.fatigue)
