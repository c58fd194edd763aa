"""Fit a table of annual maxima."""

from _launch import running

from crestline.config.annual_maxima import AnnualMaxima
from crestline.core.files import sha256
from crestline.extremes import annual_return_values

with running(snakemake) as job:
    job.sources |= {file: sha256(file) for file in snakemake.params.sources}
    values = annual_return_values(
        job.settings(AnnualMaxima).read(),
        **job.keys("hs_definition", "return_periods", "skew_ratio", "depth", "bed_slope"),
    )
    job.write(values, snakemake.output.return_values)
