"""Simulate a time series of waves and loads."""

from _launch import running

from crestline.config.build import build
from crestline.config.load import Load
from crestline.core.messages import inherit
from crestline.loads import simulate_loads
from crestline.loads.frame.series import simulate_frame_loads
from crestline.loads.series import write_series_csv
from crestline.structures.description import restore_structure

with running(snakemake) as job:
    spectrum = job.read(snakemake.input.spectrum)
    sea, entry = job.sea_state(spectrum), build(Load, job.given)
    options = {"storm": entry.storm, "time_series": entry.time_series}
    if entry.structure is None:
        series = simulate_loads(sea, entry.member, entry.z, pile=entry.pile, **options)
    else:
        standing = entry.standing(restore_structure(job.read(snakemake.input.structure)), sea.depth)
        frame = job.open(snakemake.input.frame[0])
        direction = float(frame["envelope_direction"].sel(quantity="moment"))
        series = simulate_frame_loads(
            standing, sea, direction, linear=entry.waves == "linear", **options
        )
    inherit(series, spectrum)
    job.write(series, snakemake.output.series)
    write_series_csv(series, snakemake.output.table)
