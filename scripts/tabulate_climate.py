"""Make the tables of a campaign's wave climate."""

from _launch import running

from crestline.climate import Climate, wave_climate
from crestline.climate.csv import write_scatter_csv

with running(snakemake) as job:
    climate = wave_climate(
        job.open(snakemake.input.records),
        settings=job.settings(Climate, "climate"),
        return_values=job.open_if_any(snakemake.input.return_values),
        **job.keys("hs_definition"),
    )
    job.write(climate, snakemake.output.climate)
    write_scatter_csv(climate, snakemake.output.table)
