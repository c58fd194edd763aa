"""Compute a load over a set of sea states, and find the one that governs."""

from dataclasses import replace

from _launch import running

from crestline.linear.set_description import restore_set
from crestline.loads import Member, Pile, Storm
from crestline.loads.statistics.history import governing_sea_state, history_from, write_history_csv

with running(snakemake) as job:
    sea_states = job.read(snakemake.input.sea_states)
    history = history_from(
        sea_states,
        job.settings(Member),
        job.given.get("z"),
        job.settings(Pile, "pile") if "pile" in job.given else None,
        job.settings(Storm),
        job.given["scheme"].get("tolerance"),
        replace(restore_set(sea_states), axis=job.given.get("axis")),
    )
    job.write(history, snakemake.output.history)
    write_history_csv(history, snakemake.output.table)
    job.write(governing_sea_state(sea_states, history), snakemake.output.governing)
