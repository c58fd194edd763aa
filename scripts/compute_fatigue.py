"""Compute a design's fatigue over the whole climate."""

from _launch import running

from crestline._workflow.designs import brief_of
from crestline.core.messages import inherit
from crestline.design.fatigue.result import design_fatigue

with running(snakemake) as job:
    entry, brief, structure = brief_of(job, snakemake.input)
    fatigue = design_fatigue(brief, job.read(snakemake.input.site), entry.fatigue)
    inherit(fatigue, structure)
    job.write(fatigue, snakemake.output.fatigue)
