"""Compute the linear response of a pile or a ship."""

from _launch import running

from crestline.core.messages import inherit
from crestline.loads import Member, Pile, Response, Storm, response_statistics
from crestline.loads.messages import warn_of_other_sea_states

with running(snakemake) as job:
    spectrum = job.read(snakemake.input.spectrum)
    result = response_statistics(
        job.sea_state(spectrum),
        job.settings(Response, "response"),
        job.settings(Member) if "diameter" in job.given else None,
        pile=job.settings(Pile, "pile") if "pile" in job.given else Pile(),
        storm=job.settings(Storm),
    )
    inherit(result, spectrum)
    warn_of_other_sea_states(result, spectrum)
    job.write(result, snakemake.output.response)
