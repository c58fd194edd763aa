"""Find a campaign's environmental contours."""

from _launch import running

from crestline.climate import Contours, environmental_contours
from crestline.climate.csv import write_contours_csv

with running(snakemake) as job:
    contours = environmental_contours(
        job.open(snakemake.input.records),
        settings=job.settings(Contours, "contours"),
        return_values=job.open_if_any(snakemake.input.return_values),
        **job.keys("hs_definition"),
    )
    job.write(contours, snakemake.output.contours)
    write_contours_csv(contours, snakemake.output.table)
