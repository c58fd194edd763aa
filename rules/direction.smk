# A campaign's records → spectra by direction and wave systems; and the vendor's own statistics.

from crestline.records import Cutting, ReadOptions, Spectral, Surface


rule estimate_directional:
    """Give each spectrum its directions, and split it into wave systems."""
    input:
        outdated("estimate_directional"),
        records=rules.gather_records.output.records,
        spectra=lambda w: shards(w).gathered("spectra"),
        provided=lambda w: shards(w).gridded(),
        index_file="results/campaigns/{campaign}/index.json",
    output:
        directional="results/campaigns/{campaign}/directional.nc",
        systems="results/campaigns/{campaign}/systems.nc",
        table="results/campaigns/{campaign}/systems.csv",
    log:
        "results/logs/campaigns/{campaign}/directional.log",
    benchmark:
        "results/logs/campaigns/{campaign}/directional.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=lambda w, attempt: reading_memory(shards(w).gridded_files(), attempt),
        runtime=scaled(15, per_input_gb=60),
    params:
        settings=lambda w: work.settings("campaigns", w.campaign, ReadOptions, "directional"),
    script:
        "../scripts/estimate_directional.py"


rule compare_vendor:
    """Set our statistics beside those that the instrument or its provider computed."""
    input:
        outdated("compare_vendor"),
        records=rules.gather_records.output.records,
        spectra=rules.gather_spectra.output.spectra,
        index_file="results/campaigns/{campaign}/index.json",
    output:
        vendor="results/campaigns/{campaign}/vendor.nc",
        table="results/campaigns/{campaign}/vendor.csv",
    log:
        "results/logs/campaigns/{campaign}/vendor.log",
    benchmark:
        "results/logs/campaigns/{campaign}/vendor.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=lambda w, attempt: reading_memory(work.files[w.campaign], attempt),
        runtime=lambda w, attempt: reading_minutes(work.files[w.campaign], attempt),
    params:
        settings=lambda w: work.settings(
            "campaigns", w.campaign, ReadOptions, Cutting, Surface, Spectral
        ),
    script:
        "../scripts/compare_vendor.py"
