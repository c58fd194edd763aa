# A campaign's records → its climate's tables and its contours. Annual maxima → return values.

climate_inputs = lambda w: {
    "records": f"results/campaigns/{w.campaign}/records.nc",
    "return_values": return_values_of([w.campaign]),
}
maxima_files = lambda w: list(filter(None, [work.config.annual_maxima[w.maxima].file]))


rule tabulate_climate:
    """Count scatter diagrams, roses and weather windows, and share out the extremes."""
    input:
        outdated("tabulate_climate"),
        unpack(climate_inputs),
    output:
        climate="results/campaigns/{campaign}/climate.nc",
        table="results/campaigns/{campaign}/scatter.csv",
    log:
        "results/logs/campaigns/{campaign}/climate.log",
    benchmark:
        "results/logs/campaigns/{campaign}/climate.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(1000, per_input_gb=3000),
        runtime=scaled(10),
    params:
        settings=lambda w: work.settings("campaigns", w.campaign, "climate", "hs_definition"),
    script:
        "../scripts/tabulate_climate.py"


rule find_contours:
    """Find the environmental contours, and the design sea states along them."""
    input:
        outdated("find_contours"),
        unpack(climate_inputs),
    output:
        contours="results/campaigns/{campaign}/contours.nc",
        table="results/campaigns/{campaign}/contours.csv",
    log:
        "results/logs/campaigns/{campaign}/contours.log",
    benchmark:
        "results/logs/campaigns/{campaign}/contours.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(1000, per_input_gb=3000),
        runtime=scaled(10),
    params:
        settings=lambda w: work.settings("campaigns", w.campaign, "contours", "hs_definition"),
    script:
        "../scripts/find_contours.py"


rule fit_annual_maxima:
    """Fit distributions to a table of each year's largest Hs."""
    input:
        outdated("fit_annual_maxima"),
        files=lambda w: own_files(maxima_files(w)),
    output:
        return_values="results/annual_maxima/{maxima}/return_values.nc",
    log:
        "results/logs/annual_maxima/{maxima}/fit.log",
    localrule: True
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(1000),
        runtime=scaled(10),
    params:
        settings=lambda w: work.settings("annual_maxima", w.maxima),
        sources=maxima_files,
    script:
        "../scripts/fit_annual_maxima.py"
