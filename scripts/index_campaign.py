"""Index a campaign's files, or its simulation."""

from pathlib import Path

from _launch import running

from crestline._workflow.shards import remove_stale
from crestline.records import Cutting, ReadOptions
from crestline.records.planning.index import index_files, index_simulation, write_index
from crestline.records.planning.simulation import Simulation

with running(snakemake) as job:
    params, folder = snakemake.params, Path(snakemake.output.index_file).parent
    cutting = job.settings(Cutting)
    if "simulate" in job.given:
        simulation = job.settings(Simulation, "simulate")
        index = index_simulation(simulation, cutting, shard_samples=params.shard_samples)
    else:
        index = index_files(
            params.files,
            job.settings(ReadOptions),
            cutting,
            strict=job.given["strict"],
            shard_samples=params.shard_samples,
            cache=folder / ".scan-cache.json",
            version=job.code_version(),
        )
    remove_stale(folder, index.kind, index.shards, has_vendor=bool(index.with_vendor))
    write_index(index, snakemake.output.index_file)
