"""Compare a campaign's statistics with the vendor's own."""

from _launch import running

from crestline.records import Cutting, ReadOptions, Spectral, Surface
from crestline.records.directional.vendor import write_vendor_csv
from crestline.records.planning.index import checksums, read_index
from crestline.records.revisits import beside_vendor

with running(snakemake) as job:
    index = read_index(snakemake.input.index_file)
    job.sources |= checksums(index.with_vendor)
    results = job.open(snakemake.input.records), job.open(snakemake.input.spectra)
    settings = (job.settings(kind) for kind in (ReadOptions, Cutting, Surface, Spectral))
    comparison = beside_vendor(index, *results, *settings)
    job.write(comparison, snakemake.output.vendor)
    write_vendor_csv(comparison, snakemake.output.table)
