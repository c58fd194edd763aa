# How the Snakemake workflow catalogue describes the use of this workflow.
usage:
  mandatory-flags:
    desc: Name your work in a config, as docs/config.md describes. Without one, the papers are reproduced.
    flags:
  software-stack-deployment:
    conda: true
    singularity: false
    singularity+conda: false
  report: false   # The workflow writes its own, results/report.html.
