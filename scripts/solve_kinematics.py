"""Compute a load's transfer functions."""

from _launch import running

from crestline.core.messages import inherit
from crestline.second_order import Scheme, kinematics

with running(snakemake) as job:
    spectrum = job.read(snakemake.input.spectrum)
    result = kinematics(
        job.sea_state(spectrum), job.given["z"], scheme=job.settings(Scheme, "scheme")
    )
    inherit(result, spectrum)
    job.write(result, snakemake.output.kinematics)
