# A sea state and a wind → joint series and their exports, and loads → figures.
# Simultaneous series, synthesised or the user's → coherence and its fit → figures.

from crestline.wind import Synthesis, Wind

wind_entry = lambda w: work.config.wind_waves[w.wind_wave]
wind_memory = lambda w: 2000 + (wind_entry(w).size + 25 * wind_entry(w).synthesis.steps) // 6000
wind_settings = lambda w, *keys: work.settings(
    "wind_waves", w.wind_wave, Wind, Synthesis, "heights", "points", *keys
)
coherence_entry = lambda w: work.config.coherences[w.coherence]
MORE_TO_SHOW["wind_waves"] = lambda w: {
    "sea_state": results.sea_state_file(work.config, wind_entry(w).sea_state)
}


rule simulate_wind_waves:
    """Synthesise wind and waves together, and export them."""
    input:
        outdated("simulate_wind_waves"),
        spectrum=lambda w: results.sea_state_file(work.config, wind_entry(w).sea_state),
    output:
        series="results/wind_waves/{wind_wave}/series.nc",
        table="results/wind_waves/{wind_wave}/series.csv",
        waves="results/wind_waves/{wind_wave}/openfast/waves.Elev",
        wind="results/wind_waves/{wind_wave}/openfast/wind.wnd",
    log:
        "results/logs/wind_waves/{wind_wave}/series.log",
    benchmark:
        "results/logs/wind_waves/{wind_wave}/series.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(wind_memory),
        runtime=scaled(60),
    params:
        settings=lambda w: wind_settings(w, "z", "hub_height"),
    script:
        "../scripts/simulate_wind_waves.py"


rule compute_wind_loads:
    """Compute the shear and moment of a pile with a tower, with and without coherence."""
    input:
        outdated("compute_wind_loads"),
        spectrum=lambda w: results.sea_state_file(work.config, wind_entry(w).sea_state),
    output:
        loads="results/wind_waves/{wind_wave}/loads.nc",
        table="results/wind_waves/{wind_wave}/loads.csv",
    log:
        "results/logs/wind_waves/{wind_wave}/loads.log",
    benchmark:
        "results/logs/wind_waves/{wind_wave}/loads.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(wind_memory),
        runtime=scaled(60),
    params:
        settings=lambda w: wind_settings(w, "pile", "tower", "realisations"),
    script:
        "../scripts/compute_wind_loads.py"


rule estimate_coherence:
    """Estimate the coherence of each run, and fit eq. 18 to all of them."""
    input:
        outdated("estimate_coherence"),
        files=lambda w: own_files(coherence_entry(w).files),
        series=lambda w: expand(
            rules.simulate_wind_waves.output.series, wind_wave=coherence_entry(w).wind_waves
        ),
        flumes=lambda w: expand(rules.read_gauges.output.series, flume=coherence_entry(w).flumes),
        spectrum=lambda w: [
            results.sea_state_file(work.config, name)
            for name in filter(None, [coherence_entry(w).sea_state])
        ],
    output:
        coherence="results/coherences/{coherence}/coherence.nc",
        fit="results/coherences/{coherence}/fit.nc",
    log:
        "results/logs/coherences/{coherence}/coherence.log",
    benchmark:
        "results/logs/coherences/{coherence}/coherence.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(2000, per_input_gb=15_000),
        runtime=scaled(60),
    params:
        settings=lambda w: work.settings("coherences", w.coherence),
        sources=lambda w: list(coherence_entry(w).files),
    script:
        "../scripts/estimate_coherence.py"
