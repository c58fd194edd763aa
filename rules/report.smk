# Each entry's results → its figures and tables → one page.

from crestline.config.keys import as_config

shown = lambda kind: lambda w: results.shown(work.config, kind, w[0]) | (
    MORE_TO_SHOW[kind.section](w) if kind.section in MORE_TO_SHOW else {}
)
entry_settings = lambda kind: lambda w: work.settings(kind.section, w[0]) if kind.config else {}
entry_warnings = lambda kind: lambda w: work.warnings(kind.section, w[0])


for kind in KINDS:

    rule:
        """Make an entry's section of the report: its answers, tables and figures."""
        name:
            kind.plot_rule
        input:
            outdated(kind.plot_rule),
            unpack(shown(kind)),
        output:
            figures=directory(kind.path("{%s}" % kind.wildcard, "figures")),
        log:
            "results/logs/%s/{%s}/plot.log" % (kind.section, kind.wildcard),
        localrule: kind.plots_quickly
        conda:
            "../envs/crestline.yaml"
        threads: 1
        resources:
            mem_mb=scaled(1000, per_input_gb=kind.plot_mb_per_gb),
            runtime=scaled(15, per_input_gb=kind.plot_mb_per_gb / 20),
        params:
            settings=entry_settings(kind),
            warnings=entry_warnings(kind),
            report=kind.report,
            look={"pdf": work.config.report.pdf, "time_zone": work.config.report.time_zone},
        script:
            "../scripts/plot_entry.py"


rule build_report:
    """Put the sections and their figures into one file that works offline."""
    input:
        outdated("build_report"),
        sections=results.sections(work.config),
    output:
        report=results.REPORT,
        tables=expand(
            "results/report/{file}",
            file=["answers.csv", "messages.csv", "sources.csv", "config.yaml"],
        ),
        answers=results.ANSWERS,
        workbook="results/report/tables.xlsx",
    log:
        "results/logs/report.log",
    localrule: True
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(500, per_input_gb=10_000),
        runtime=scaled(10),
    params:
        settings=lambda w: as_config(work.config),
    script:
        "../scripts/build_report.py"
