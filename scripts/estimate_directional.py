"""Estimate a campaign's directional spectra, and find their wave systems."""

from functools import partial

from _launch import running

from crestline.records import Directional, ReadOptions
from crestline.records.directional.spectra import require_directions
from crestline.records.directional.systems import find_systems, write_systems_csv
from crestline.records.planning.index import read_index
from crestline.records.revisits import directional_of

with running(snakemake) as job:
    require_directions(records := job.open(snakemake.input.records), "directional")
    settings = (
        job.settings(Directional, "directional") if job.given.get("directional") else Directional()
    )
    given = job.open_if_any(snakemake.input.spectra), job.open_if_any(snakemake.input.provided)
    index, reading = read_index(snakemake.input.index_file), job.settings(ReadOptions)
    job.stream(
        partial(directional_of, index, reading, *given, settings), snakemake.output.directional
    )
    systems = find_systems(job.open(snakemake.output.directional), records)
    job.write(systems, snakemake.output.systems)
    write_systems_csv(systems, snakemake.output.table)
