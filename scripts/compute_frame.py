"""Compute the statistics of a structure's loads in a random sea."""

from _launch import running

from crestline.config.load import Load
from crestline.core.files import sha256
from crestline.core.messages import inherit
from crestline.linear import restore_sea_state
from crestline.loads.frame.governing import governing_sea
from crestline.loads.frame.members import cases_of, write_joint_loads, write_member_loads
from crestline.loads.frame.statistics import frame_statistics
from crestline.structures.description import restore_structure

with running(snakemake) as job:
    entry = job.settings(Load)
    job.sources |= {file: sha256(file) for file in entry.files}
    structure, sea = job.read(snakemake.input.structure), job.read(snakemake.input.seas)
    standing = entry.standing(restore_structure(structure), float(sea["depth"]))
    linear = entry.waves == "linear"
    if "sea_state" in sea.dims:
        sea = governing_sea(sea, standing, entry.storm, linear=linear)
    frame = frame_statistics(standing, restore_sea_state(sea), entry.storm, linear=linear)
    inherit(frame, sea, structure)
    job.write(sea, snakemake.output.sea)
    job.write(frame, snakemake.output.frame)
    write_member_loads(cases_of(frame), snakemake.output.members)
    write_joint_loads(cases_of(frame), snakemake.output.joints)
