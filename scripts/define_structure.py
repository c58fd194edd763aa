"""Read and check a structure's members."""

from _launch import running

from crestline.config.structure import Structure
from crestline.core.files import sha256
from crestline.core.messages import add_messages
from crestline.structures.description import describe_structure, write_members_csv

with running(snakemake) as job:
    job.sources |= {file: sha256(file) for file in snakemake.params.sources}
    frame, messages = job.settings(Structure).read()
    add_messages(structure := describe_structure(frame), messages)
    job.write(structure, snakemake.output.structure)
    write_members_csv(structure, snakemake.output.table)
