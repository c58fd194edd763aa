# A campaign and a structure → storms and contours → wave groups → sampled seas → N-year loads.
#                                                  → regular waves, fatigue

from crestline._workflow.shards import shards_of
from crestline.design.settings import Conditions, DesignMethods, SeaModel

# The jobs that share a design's sampling. It never has fewer seas.
DESIGN_PARTS = 4
design = lambda w: work.config.designs[w.design]
design_inputs = lambda w: structure_of(design(w)) | {"tables": own_files(design(w).files)}
design_keys = lambda *keys: lambda w: work.settings(
    "designs", w.design, "campaign", "structure", "water_density", SeaModel, *keys
) | {"depth": design(w).depth_in(work.config)}
IN_STORMS = ("current", Conditions)
site_settings = lambda w: work.settings(
    "campaigns", design(w).campaign, "storms", "contours", "hs_definition", "bed_slope"
) | {
    "periods": list(design(w).methods.periods),
    "depth": design(w).depth_in(work.config) + design(w).conditions.exposures[-1].water_level,
    "buoy_depth": work.config.campaigns[design(w).campaign].depth,
    "uses_directions": design(w).conditions.direction is None,
}
MORE_TO_SHOW["designs"] = lambda w: structure_of(design(w))


rule survey_site:
    """Find the storms, the extreme waves and the contours at a design's site."""
    input:
        outdated("survey_site"),
        records=lambda w: f"results/campaigns/{design(w).campaign}/records.nc",
        spectra=lambda w: shards_of(checkpoints.index_campaign, design(w).campaign).gathered(
            "spectra"
        ),
    output:
        site="results/designs/{design}/site.nc",
        waves="results/designs/{design}/return_values.nc",
        contours="results/designs/{design}/contours.nc",
    log:
        "results/logs/designs/{design}/site.log",
    benchmark:
        "results/logs/designs/{design}/site.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(1000, per_input_gb=3000),
        runtime=scaled(15),
    params:
        settings=site_settings,
    script:
        "../scripts/survey_site.py"


rule tabulate_groups:
    """Tabulate the loads in wave groups, and choose the seas that correct them."""
    input:
        outdated("tabulate_groups"),
        unpack(design_inputs),
        **rules.survey_site.output,
    output:
        groups="results/designs/{design}/groups.nc",
    log:
        "results/logs/designs/{design}/groups.log",
    benchmark:
        "results/logs/designs/{design}/groups.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(1500),
        runtime=scaled(120),
    params:
        settings=design_keys(*IN_STORMS, "storm_hours"),
        sources=lambda w: design(w).files,
    script:
        "../scripts/tabulate_groups.py"


rule sample_seas:
    """Sample the true tails in a share of those seas."""
    input:
        outdated("sample_seas"),
        unpack(design_inputs),
        groups=rules.tabulate_groups.output.groups,
    output:
        samples="results/designs/{design}/samples/{part,[0-9]+}.nc",
    log:
        "results/logs/designs/{design}/samples_{part}.log",
    benchmark:
        "results/logs/designs/{design}/samples_{part}.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(1500),
        runtime=scaled(lambda w: 60 + design(w).methods.sample_blocks / 10),
    params:
        settings=design_keys(*IN_STORMS, "sample_blocks", "seed"),
        parts=DESIGN_PARTS,
        sources=lambda w: design(w).files,
    script:
        "../scripts/sample_seas.py"


rule load_regular_waves:
    """Compute the loads in the regular wave of each return period."""
    input:
        outdated("load_regular_waves"),
        unpack(design_inputs),
        waves=rules.survey_site.output.waves,
    output:
        regular="results/designs/{design}/regular.nc",
    log:
        "results/logs/designs/{design}/regular.log",
    benchmark:
        "results/logs/designs/{design}/regular.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(1500),
        runtime=scaled(120),
    params:
        settings=design_keys(*IN_STORMS, "theory"),
        sources=lambda w: design(w).files,
    script:
        "../scripts/load_regular_waves.py"


rule compute_design:
    """Compute the N-year loads, the air gap, and the members' loads."""
    input:
        outdated("compute_design"),
        unpack(design_inputs),
        **rules.survey_site.output,
        groups=rules.tabulate_groups.output.groups,
        regular=rules.load_regular_waves.output.regular,
        samples=expand("results/designs/{{design}}/samples/{part}.nc", part=range(DESIGN_PARTS)),
    output:
        design="results/designs/{design}/design.nc",
        table="results/designs/{design}/design.csv",
        members="results/designs/{design}/member_loads.csv",
        joints="results/designs/{design}/joint_loads.csv",
    log:
        "results/logs/designs/{design}/design.log",
    benchmark:
        "results/logs/designs/{design}/design.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(1500),
        runtime=scaled(30),
    params:
        settings=design_keys(*IN_STORMS, DesignMethods, "deck_level", "wind", "load_factors"),
        sources=lambda w: design(w).files,
    script:
        "../scripts/compute_design.py"


rule compute_fatigue:
    """Sum the fatigue damage over the whole climate."""
    input:
        outdated("compute_fatigue"),
        unpack(lambda w: structure_of(design(w))),
        site=rules.survey_site.output.site,
    output:
        fatigue="results/designs/{design}/fatigue.nc",
    log:
        "results/logs/designs/{design}/fatigue.log",
    benchmark:
        "results/logs/designs/{design}/fatigue.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(1500),
        runtime=scaled(120),
    params:
        settings=design_keys("fatigue", "direction", "kinematics_factor", "seed"),
    script:
        "../scripts/compute_fatigue.py"
