"""Make a campaign's section of the report."""

from _launch import running

from crestline.extremes import HmaxFit
from crestline.records import Surface
from crestline.report._campaign import campaign_section

with running(snakemake) as job:
    campaign_section(
        snakemake.wildcards.campaign,
        records=job.read(snakemake.input.records),
        spectra=job.open(snakemake.input.spectra),
        hmax=job.read(snakemake.input.hmax),
        waves=next(map(job.open, snakemake.input.waves), None),
        samples=[job.open(path) for path in snakemake.input.samples],
        surface=job.settings(Surface),
        fit=job.settings(HmaxFit, "fit"),
    ).save(snakemake.output.figures, job.sources)
