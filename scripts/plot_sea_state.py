"""Make a sea state's section of the report."""

from _launch import running

from crestline.report._sea_state import sea_state_section

with running(snakemake) as job:
    section = sea_state_section(snakemake.wildcards.sea_state, job.read(snakemake.input.spectrum))
    section.save(snakemake.output.figures, job.sources)
