"""Estimate a campaign's return values."""

from _launch import running

from crestline.extremes import AnnualFit, Storms, return_values

with running(snakemake) as job:
    values = return_values(
        job.read(snakemake.input.records),
        spectra=job.open_if_any(snakemake.input.spectra),
        storms=job.settings(Storms, "storms"),
        annual=job.settings(AnnualFit, "annual"),
        **job.keys("return_periods", "hs_definition", "depth", "bed_slope"),
    )
    job.write(values, snakemake.output.return_values)
