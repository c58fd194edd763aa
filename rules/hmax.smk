# A campaign's records → the Hmax fit, the models' contest and return values → validation plots.

return_values_of = lambda names: [
    f"results/campaigns/{name}/return_values.nc"
    for name in names
    if work.config.campaigns[name].return_periods
]


rule fit_hmax:
    """Fit Wen's a and b, and score every formula for Hmax."""
    input:
        outdated("fit_hmax"),
        records=rules.gather_records.output.records,
    output:
        hmax="results/campaigns/{campaign}/hmax.nc",
    log:
        "results/logs/campaigns/{campaign}/fit_hmax.log",
    localrule: True
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(1000, per_input_gb=3000),
        runtime=scaled(10),
    params:
        settings=lambda w: work.settings("campaigns", w.campaign, "fit"),
    script:
        "../scripts/fit_hmax.py"


rule assess_models:
    """Give each record's distributions of Hmax and crest, and score the models on held-out data."""
    input:
        outdated("assess_models"),
        records=rules.gather_records.output.records,
        spectra=lambda w: shards(w).gathered("spectra"),
        waves=lambda w: shards(w).gathered("waves"),
    output:
        distributions="results/campaigns/{campaign}/distributions.nc",
        contest="results/campaigns/{campaign}/contest.nc",
    log:
        "results/logs/campaigns/{campaign}/assess_models.log",
    benchmark:
        "results/logs/campaigns/{campaign}/assess_models.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(1000, per_input_gb=200),
        runtime=scaled(15, per_input_gb=15),
    params:
        settings=lambda w: work.settings(
            "campaigns", w.campaign, "depth", "bed_slope", "fit", "quantiles", "record_minutes"
        ),
    script:
        "../scripts/assess_models.py"


rule estimate_return_values:
    """Extrapolate the storms to return values of Hs, Hmax and crest."""
    input:
        outdated("estimate_return_values"),
        records=rules.gather_records.output.records,
        spectra=lambda w: shards(w).gathered("spectra"),
    output:
        return_values="results/campaigns/{campaign}/return_values.nc",
    log:
        "results/logs/campaigns/{campaign}/return_values.log",
    benchmark:
        "results/logs/campaigns/{campaign}/return_values.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(1000, per_input_gb=500),
        runtime=scaled(15, per_input_gb=15),
    params:
        settings=lambda w: work.settings(
            "campaigns",
            w.campaign,
            "depth",
            "bed_slope",
            "return_periods",
            "storms",
            "annual",
            "hs_definition",
        ),
    script:
        "../scripts/estimate_return_values.py"
