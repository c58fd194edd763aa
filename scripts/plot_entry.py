"""Make one entry's section of the report: its answers, tables and figures."""

from _launch import running

from crestline._workflow.kinds import resolve
from crestline.core.messages import add_warning

with running(snakemake) as job:
    results = {name: job.open(path) for name, path in snakemake.input.items()}
    for result in results.values():
        for text in snakemake.params.warnings:
            add_warning(result, "doubtful_config", text)
    look = snakemake.params.look
    section = resolve(snakemake.params.report)(
        snakemake.wildcards[0], results, job.given | {"report": look}
    )
    section.save(snakemake.output.figures, job.sources, **look)
