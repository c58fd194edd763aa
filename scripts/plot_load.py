"""Make a load's section of the report."""

from _launch import running

from crestline.report._load import load_section

with running(snakemake) as job:
    load_section(
        snakemake.wildcards.load,
        cumulants=job.read(snakemake.input.cumulants),
        morison=job.read(snakemake.input.morison),
        sea_state=job.parameters["solve_kinematics"]["sea_state"],
    ).save(snakemake.output.figures, job.sources)
