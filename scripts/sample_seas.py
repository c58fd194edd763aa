"""Sample a share of the seas that correct a design's wave groups."""

from _launch import running

from crestline._workflow.designs import brief_of
from crestline.design.samples import sample_seas

with running(snakemake) as job:
    _, brief, _ = brief_of(job, snakemake.input)
    share = int(snakemake.wildcards.part), snakemake.params.parts
    job.write(
        sample_seas(brief, job.read(snakemake.input.groups), *share), snakemake.output.samples
    )
