"""Solve a regular wave on a current, or a sweep of them."""

from _launch import running

from crestline.config.build import build
from crestline.config.wave_current import WaveCurrent
from crestline.core.files import sha256
from crestline.current import describe_waves
from crestline.extremes.long_term.design import credit_return_value, design_row, periods_of

with running(snakemake) as job:
    entry = build(WaveCurrent, job.given)
    job.sources |= {file: sha256(file) for file in entry.files}
    # The later rules take their cases from wave.nc, so this alone says which waves there are.
    height, period = entry.height, entry.period
    if entry.campaign:
        row = design_row(job.read(snakemake.input.return_values[0]), entry.return_period)
        height, period = float(row["hmax"]), period or periods_of(row, "wave_period")
    sweep = entry.solved_sweep(height, period, entry.depth, entry.profiles())
    waves = describe_waves(**vars(sweep), z=entry.z)
    if entry.campaign:
        credit_return_value(waves, entry.campaign, row, "hmax")
    job.write(waves, snakemake.output.wave)
