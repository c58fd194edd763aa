"""Find a design's storms, extreme waves and contours."""

from _launch import running

from crestline.climate import Contours
from crestline.design.site import survey_site
from crestline.extremes import Storms

with running(snakemake) as job:
    results = survey_site(
        job.read(snakemake.input.records),
        tuple(job.given["periods"]),
        spectra=job.open_if_any(snakemake.input.spectra),
        storms=job.settings(Storms, "storms"),
        contours=job.settings(Contours, "contours") if "contours" in job.given else Contours(),
        **job.keys("depth", "buoy_depth", "uses_directions", "hs_definition", "bed_slope"),
    )
    for result, path in zip(results, snakemake.output, strict=True):
        job.write(result, path)
