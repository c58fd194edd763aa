"""Compute the base shear and moment of a pile."""

from _launch import running

from crestline.core.messages import inherit
from crestline.loads import Member, Pile, Storm, pile_statistics

with running(snakemake) as job:
    spectrum = job.read(snakemake.input.spectrum)
    result = pile_statistics(
        job.sea_state(spectrum),
        job.settings(Member),
        pile=job.settings(Pile, "pile"),
        storm=job.settings(Storm),
    )
    inherit(result, spectrum)
    job.write(result, snakemake.output.pile)
