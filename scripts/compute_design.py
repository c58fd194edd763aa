"""Compute a design's N-year loads and air gap, and its members' loads."""

from _launch import running

from crestline._workflow.designs import brief_of
from crestline.core.messages import inherit
from crestline.design import above_water
from crestline.design.export import load_cases, write_design_csv
from crestline.design.loads import design_loads
from crestline.design.samples import joined_samples
from crestline.loads.frame.members import write_joint_loads, write_member_loads

with running(snakemake) as job:
    entry, brief, structure = brief_of(job, snakemake.input)
    stages = {
        x: job.read(snakemake.input[x]) for x in ("site", "waves", "contours", "groups", "regular")
    }
    samples = joined_samples([job.read(path) for path in snakemake.input.samples])
    design = design_loads(brief, samples=samples, **stages)
    above_water.add_air_gap(design, stages["site"], brief, entry.deck_level)
    if entry.wind:
        above_water.add_wind(design, brief, entry.wind)
    if entry.load_factors:
        above_water.add_factors(design, entry.load_factors)
    inherit(design, structure)
    job.write(design, snakemake.output.design)
    write_design_csv(design, snakemake.output.table)
    cases = list(load_cases(brief, design, stages["groups"], samples))
    write_member_loads(cases, snakemake.output.members)
    write_joint_loads(cases, snakemake.output.joints)
