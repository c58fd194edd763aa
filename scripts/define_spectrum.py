"""Describe a sea state."""

from _launch import running

from crestline._files import sha256
from crestline.config._build import build
from crestline.config._sea_state import SeaStateEntry
from crestline.linear import describe_sea_state
from crestline.records._measured import choose_record, credit_record, measured_spectrum

with running(snakemake) as job:
    entry = build(SeaStateEntry, job.given)
    if entry.campaign:
        records = job.read(snakemake.input.records[0])
        position = choose_record(records, entry.record)
        spectrum = measured_spectrum(job.open(snakemake.input.spectra[0]), position)
    elif entry.file:
        spectrum, job.sources[entry.file] = entry.table(), sha256(entry.file)
    else:
        spectrum = entry.formula
    described = describe_sea_state(entry.sea_state(spectrum, entry.depth))
    if entry.campaign:
        credit_record(described, entry.campaign, records.isel(time=[position]))
    job.write(described, snakemake.output.spectrum)
