# Raw files → records → quality control, waves and spectra, scattered by time and gathered.

from crestline._workflow.outdated import stamp_if_damaged
from crestline._workflow.resources import reading_memory, reading_minutes
from crestline._workflow.shards import shards_of
from crestline._workflow.sources import with_sidecars
from crestline.records import Crossing, Cutting, ReadOptions, Spectral, Surface

shards = lambda w: shards_of(checkpoints.index_campaign, w.campaign)
MORE_TO_SHOW["campaigns"] = lambda w: shards(w).shown()


rule fetch_file:
    """Download a file once. Delete it to fetch it again."""
    input:
        lambda w: stamp_if_damaged(rules.fetch_file, w),
    output:
        file="results/downloads/{key,[0-9a-f]+}/{file}",
    log:
        "results/logs/downloads/{key}/{file}.log",
    localrule: True
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(500),
        runtime=scaled(120),
    params:
        url=lambda w, output: work.urls[output.file],
    script:
        "../scripts/fetch_file.py"


checkpoint index_campaign:
    """Find each file's span, plan the records, and share them out among shards."""
    input:
        outdated("index_campaign"),
        lambda w: own_files(work.files[w.campaign]),
    output:
        index_file="results/campaigns/{campaign}/index.json",
    log:
        "results/logs/campaigns/{campaign}/index.log",
    benchmark:
        "results/logs/campaigns/{campaign}/index.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=lambda w, attempt: reading_memory(work.files[w.campaign], attempt),
        runtime=lambda w, attempt: reading_minutes(work.files[w.campaign], attempt),
    params:
        settings=lambda w: work.settings(
            "campaigns", w.campaign, ReadOptions, Cutting, "simulate", "strict"
        ),
        files=lambda w: work.files[w.campaign],
        sources=lambda w: with_sidecars(work.files[w.campaign]),
        shard_samples=work.config.shard_samples,
    script:
        "../scripts/index_campaign.py"


rule cut_records:
    """Cut one shard's records. It depends on its own files and plan, not on the whole index."""
    input:
        outdated("cut_records", ignoring="index_file"),
        raw=lambda w: own_files(shards(w).files(w.shard)),
        index_file=ancient("results/campaigns/{campaign}/index.json"),
    output:
        samples="results/campaigns/{campaign}/shards/{shard}/samples.nc",
    log:
        "results/logs/campaigns/{campaign}/cut_{shard}.log",
    benchmark:
        "results/logs/campaigns/{campaign}/cut_{shard}.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=lambda w, attempt: reading_memory(shards(w).files(w.shard), attempt),
        runtime=lambda w, attempt: reading_minutes(shards(w).files(w.shard), attempt)
        + shards(w).samples(w.shard) // 10**7,
    params:
        settings=lambda w: work.settings("campaigns", w.campaign, ReadOptions, Cutting, "simulate"),
        digest=lambda w: shards(w).digest(w.shard),
    script:
        "../scripts/cut_records.py"


rule check_quality:
    """Test each record's samples for gaps, spikes, flat lines and the like."""
    input:
        outdated("check_quality"),
        samples=rules.cut_records.output.samples,
    output:
        quality="results/campaigns/{campaign}/shards/{shard}/quality.nc",
    log:
        "results/logs/campaigns/{campaign}/quality_{shard}.log",
    benchmark:
        "results/logs/campaigns/{campaign}/quality_{shard}.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(1000),
        runtime=scaled(10, per_input_gb=30),
    params:
        settings=lambda w: work.settings("campaigns", w.campaign, Surface, "quality"),
    script:
        "../scripts/check_quality.py"


rule find_waves:
    """Measure every up- and down-crossing wave."""
    input:
        outdated("find_waves"),
        samples=rules.cut_records.output.samples,
    output:
        waves="results/campaigns/{campaign}/shards/{shard}/waves.nc",
    log:
        "results/logs/campaigns/{campaign}/waves_{shard}.log",
    benchmark:
        "results/logs/campaigns/{campaign}/waves_{shard}.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(1000),
        runtime=scaled(10, per_input_gb=30),
    params:
        settings=lambda w: work.settings("campaigns", w.campaign, Surface, Crossing),
    script:
        "../scripts/find_waves.py"


rule estimate_spectra:
    """Estimate each record's spectrum, with its moments, Qp and widths."""
    input:
        outdated("estimate_spectra"),
        samples=rules.cut_records.output.samples,
    output:
        spectra="results/campaigns/{campaign}/shards/{shard}/spectra.nc",
    log:
        "results/logs/campaigns/{campaign}/spectra_{shard}.log",
    benchmark:
        "results/logs/campaigns/{campaign}/spectra_{shard}.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(1000),
        runtime=scaled(10, per_input_gb=30),
    params:
        settings=lambda w: work.settings("campaigns", w.campaign, Surface, Spectral),
    script:
        "../scripts/estimate_spectra.py"


rule read_provided:
    """Stand in for the four rules above, where the files hold only spectra or statistics."""
    input:
        outdated("read_provided", ignoring="index_file"),
        raw=lambda w: own_files(shards(w).files(w.shard)),
        index_file=ancient("results/campaigns/{campaign}/index.json"),
    output:
        table="results/campaigns/{campaign}/shards/{shard}/provided.nc",
    log:
        "results/logs/campaigns/{campaign}/provided_{shard}.log",
    benchmark:
        "results/logs/campaigns/{campaign}/provided_{shard}.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=lambda w, attempt: reading_memory(shards(w).files(w.shard), attempt, together=True),
        runtime=lambda w, attempt: reading_minutes(shards(w).files(w.shard), attempt),
    params:
        settings=lambda w: work.settings("campaigns", w.campaign, ReadOptions, Cutting, Spectral),
        digest=lambda w: shards(w).digest(w.shard),
    script:
        "../scripts/read_provided.py"


rule gather_records:
    """Join the shards into one table of records, and give each its final flag."""
    input:
        outdated("gather_records"),
        tables=lambda w: shards(w).tables(),
        index_file="results/campaigns/{campaign}/index.json",
    output:
        records="results/campaigns/{campaign}/records.nc",
        table="results/campaigns/{campaign}/records.csv",
        files="results/campaigns/{campaign}/files.csv",
    log:
        "results/logs/campaigns/{campaign}/gather_records.log",
    benchmark:
        "results/logs/campaigns/{campaign}/gather_records.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(1000, per_input_gb=100),
        runtime=scaled(10, per_input_gb=1),
    params:
        settings=lambda w: work.settings(
            "campaigns", w.campaign, Spectral, "quality", "exclude", "min_good_fraction"
        ),
    script:
        "../scripts/gather_records.py"


rule gather_spectra:
    """Put all spectra on one axis of frequency."""
    input:
        outdated("gather_spectra"),
        shards=lambda w: shards(w).outputs("spectra"),
        records=rules.gather_records.output.records,
    output:
        spectra="results/campaigns/{campaign}/spectra.nc",
    log:
        "results/logs/campaigns/{campaign}/gather_spectra.log",
    benchmark:
        "results/logs/campaigns/{campaign}/gather_spectra.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(1000),
        runtime=scaled(10, per_input_gb=5),
    script:
        "../scripts/gather_spectra.py"


rule gather_waves:
    """Join all waves into one ragged array."""
    input:
        outdated("gather_waves"),
        shards=lambda w: shards(w).outputs("waves"),
        records=rules.gather_records.output.records,
    output:
        waves="results/campaigns/{campaign}/waves.nc",
    log:
        "results/logs/campaigns/{campaign}/gather_waves.log",
    benchmark:
        "results/logs/campaigns/{campaign}/gather_waves.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(1000),
        runtime=scaled(10, per_input_gb=5),
    script:
        "../scripts/gather_waves.py"
