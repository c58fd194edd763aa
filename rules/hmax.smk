# A campaign's records → the Hmax fit → validation plots.

RESULTS += expand("results/campaigns/{campaign}/hmax.nc", campaign=work.config.campaigns)
SECTIONS += expand("results/campaigns/{campaign}/figures", campaign=work.config.campaigns)


rule fit_hmax:
    """Fit Wen's a and b, and score every formula for Hmax."""
    input:
        records=rules.gather_records.output.records,
    output:
        hmax="results/campaigns/{campaign}/hmax.nc",
    log:
        "results/logs/campaigns/{campaign}/fit_hmax.log",
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        settings=lambda w: work.settings("campaigns", w.campaign, "fit"),
        code=code_of("records", "extremes"),
    script:
        "../scripts/fit_hmax.py"


rule plot_campaign:
    """Draw a campaign's history, its quality and the validation of the formulas."""
    input:
        records=rules.gather_records.output.records,
        spectra=rules.gather_spectra.output.spectra,
        hmax=rules.fit_hmax.output.hmax,
        waves=lambda w: shards(w).gathered_waves(),
        samples=lambda w: shards(w).outputs("samples"),
    output:
        figures=directory("results/campaigns/{campaign}/figures"),
    log:
        "results/logs/campaigns/{campaign}/plot.log",
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        settings=lambda w: work.settings("campaigns", w.campaign, Surface, "fit"),
        code=code_of("records", "extremes", "report"),
    script:
        "../scripts/plot_campaign.py"
