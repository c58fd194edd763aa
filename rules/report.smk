# Every section → one page.

from crestline.config._build import as_config


rule build_report:
    """Put the sections and their figures into one file that works offline."""
    input:
        sections=SECTIONS,
    output:
        report="results/report.html",
    log:
        "results/logs/report.log",
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=10,
    params:
        settings=lambda w: as_config(work.config),
        code=code_of("report"),
    script:
        "../scripts/build_report.py"
