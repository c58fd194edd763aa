# crestline: from raw wave records to design wave heights, and from spectra to loads.
#
# There is no `configfile:` here, because Snakemake would merge a user's config into it. A config
# replaces the default work; config.yaml is loaded only when no work is named.

from snakemake.utils import min_version

from crestline._workflow import results
from crestline._workflow.kinds import KINDS
from crestline._workflow.outdated import stamp_for
from crestline._workflow.resources import scaled
from crestline._workflow.snakemake_api import Reading
from crestline._workflow.sources import DOWNLOADS, declarable
from crestline._workflow.work import start
from crestline.config.build import NAME

min_version("9.20")

reading = Reading(workflow)
work = start(config, reading)

# Each rule's first input, which reruns a job whose receipts no longer hold: see docs/faults.md.
outdated = lambda name, **more: lambda w: stamp_for(getattr(rules, name), w, reading, **more)
# The user's files count by their checksums, as a rule's `sources`, and not by their dates. But a
# download may be made in this run, and so may any file under a workflow that imports this one.
own_files = lambda paths: [
    path if reading.is_module or path.startswith(DOWNLOADS) else ancient(path)
    for path in declarable(paths)
]
# By section, any results that an entry's figures need beyond those that its kind declares.
MORE_TO_SHOW = {}


wildcard_constraints:
    **{kind.wildcard: NAME for kind in KINDS},
    shard=r"\d{4}[ab]*|all",


include: "rules/studies.smk"
include: "rules/records.smk"
include: "rules/direction.smk"
include: "rules/hmax.smk"
include: "rules/climate.smk"
include: "rules/sea_states.smk"
include: "rules/loads.smk"
include: "rules/currents.smk"
include: "rules/structures.smk"
include: "rules/designs.smk"
include: "rules/flume.smk"
include: "rules/wind.smk"
include: "rules/report.smk"


onstart:
    results.remove_unwanted(work.config, reading.planned_outputs())


rule all:
    # A workflow that imports this one as a module keeps its own default.
    default_target: not reading.is_module
    input:
        results.targets(work.config),
        results.REPORT,
