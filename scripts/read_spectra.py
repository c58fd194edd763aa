"""Read one shard of provided spectra."""

from _launch import running

from crestline.records import ReadOptions, Spectral
from crestline.records._campaign import read_shard_spectra
from crestline.records._index import checksums, read_index

with running(snakemake) as job:
    index = read_index(snakemake.input.index_file)
    windows = index.shards[snakemake.wildcards.shard]
    job.sources |= checksums(index.overlapping(windows))
    spectra = read_shard_spectra(index, windows, job.settings(ReadOptions), job.settings(Spectral))
    job.write(spectra, snakemake.output.spectra)
