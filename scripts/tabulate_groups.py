"""Tabulate a structure's loads in wave groups, and choose the seas that correct them."""

from _launch import running

from crestline._workflow.designs import brief_of
from crestline.design.governing import candidate_seas
from crestline.design.groups import GroupTable, tabulate_groups
from crestline.design.samples import seas_to_sample

with running(snakemake) as job:
    _, brief, _ = brief_of(job, snakemake.input)
    site, waves, contours = (job.read(snakemake.input[x]) for x in ("site", "waves", "contours"))
    groups = tabulate_groups(brief, candidate_seas(site, waves))
    groups.update(seas_to_sample(brief, GroupTable.of(groups, brief), site, contours))
    job.write(groups, snakemake.output.groups)
