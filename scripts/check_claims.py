"""Check a paper's claims."""

from _launch import running

from crestline.studies.catalogue import study
from crestline.studies.claim import store_claims, without_verdicts

with running(snakemake) as job:
    inputs = {name: job.open(path) for name, path in snakemake.input.items()}
    claims, evidence = study(snakemake.wildcards.study, "claims").examine(**inputs)
    if changes := job.given["changed_keys"]:
        claims = without_verdicts(claims, evidence, changes)
    store_claims(claims, evidence, snakemake.output.claims)
    job.write(evidence, snakemake.output.evidence)
