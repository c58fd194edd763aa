# The ordinary results of a paper's case → its claims, each with a verdict → its figures.

from crestline._workflow.shards import shards_of
from crestline.studies.catalogue import changes_to, inputs_of

has_waves = lambda name: shards_of(checkpoints.index_campaign, name).gathered("waves")
study_inputs = lambda w: {
    name: f"results/{path}" for name, path in inputs_of(w.study, work.config, has_waves).items()
}
MORE_TO_SHOW["studies"] = study_inputs


rule check_claims:
    """Compare the results with what the paper says."""
    input:
        outdated("check_claims"),
        unpack(study_inputs),
    output:
        claims="results/studies/{study}/claims.csv",
        evidence="results/studies/{study}/evidence.nc",
    log:
        "results/logs/studies/{study}/claims.log",
    benchmark:
        "results/logs/studies/{study}/claims.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(1000),
        runtime=scaled(15),
    params:
        settings=lambda w: {"changed_keys": changes_to(w.study, work.config)},
    script:
        "../scripts/check_claims.py"
