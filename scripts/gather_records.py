"""Join the shards' tables of records."""

from datetime import datetime
from functools import partial
from pathlib import Path

from _launch import running

from crestline.records import QualityLimits, Spectral
from crestline.records.common.flags import require_good
from crestline.records.csv import write_files_csv, write_records_csv
from crestline.records.planning.index import read_index
from crestline.records.summary import summarise

with running(snakemake) as job:
    index = read_index(snakemake.input.index_file)
    shards = [
        job.each([path for path in snakemake.input.tables if Path(path).parent.name == shard])
        for shard in index.shards
    ]
    exclude = [tuple(map(datetime.fromisoformat, period)) for period in job.given["exclude"]]
    settings = job.settings(Spectral), job.settings(QualityLimits, "quality"), exclude
    # It would outlive `return_periods`, beside records that it no longer comes from.
    Path(snakemake.output.records).with_name("return_values.nc").unlink(missing_ok=True)
    job.stream(partial(summarise, index, shards, *settings), snakemake.output.records)
    records = job.open(snakemake.output.records)
    require_good(records, job.given.get("min_good_fraction", 0))
    write_records_csv(records, snakemake.output.table)
    write_files_csv(index, snakemake.output.files)
