# A spectrum → second-order kinematics → cumulants → Morison statistics → figures.

from crestline._workflow._sources import declarable, fingerprint
from crestline.loads import Member

sea = lambda w: work.config.sea_states[w.sea_state]
table_of = lambda w: [sea(w).file] if sea(w).file else []
campaign_of = lambda w: [sea(w).campaign] if sea(w).campaign else []

RESULTS += expand("results/sea_states/{sea_state}/spectrum.nc", sea_state=work.config.sea_states)
RESULTS += expand(
    "results/loads/{load}/{stage}.nc",
    load=work.config.loads,
    stage=["kinematics", "cumulants", "morison"],
)
SECTIONS += expand("results/sea_states/{sea_state}/figures", sea_state=work.config.sea_states)
SECTIONS += expand("results/loads/{load}/figures", load=work.config.loads)


rule define_spectrum:
    """Evaluate a formula, read a table, or take a campaign's measured spectrum."""
    input:
        table=lambda w: declarable(table_of(w)),
        records=lambda w: expand(rules.gather_records.output.records, campaign=campaign_of(w)),
        spectra=lambda w: expand(rules.gather_spectra.output.spectra, campaign=campaign_of(w)),
    output:
        spectrum="results/sea_states/{sea_state}/spectrum.nc",
    log:
        "results/logs/sea_states/{sea_state}/spectrum.log",
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=10,
    params:
        settings=lambda w: work.settings("sea_states", w.sea_state)
        | {"depth": sea(w).depth_in(work.config)},
        fingerprint=lambda w: fingerprint(table_of(w)),
        code=lambda w: code_of("linear", *(["records"] if sea(w).campaign else [])),
    script:
        "../scripts/define_spectrum.py"


rule plot_sea_state:
    """Draw the spectrum and its band."""
    input:
        spectrum=rules.define_spectrum.output.spectrum,
    output:
        figures=directory("results/sea_states/{sea_state}/figures"),
    log:
        "results/logs/sea_states/{sea_state}/plot.log",
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=10,
    params:
        code=code_of("report"),
    script:
        "../scripts/plot_sea_state.py"


rule solve_kinematics:
    """Compute the transfer functions, on nodes that are refined until the statistics converge."""
    input:
        spectrum=lambda w: expand(
            rules.define_spectrum.output.spectrum, sea_state=work.config.loads[w.load].sea_state
        ),
    output:
        kinematics="results/loads/{load}/kinematics.nc",
    log:
        "results/logs/loads/{load}/kinematics.log",
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        settings=lambda w: work.settings("loads", w.load, "sea_state", "z", "scheme"),
        code=code_of("linear", "second_order"),
    script:
        "../scripts/solve_kinematics.py"


rule compute_cumulants:
    """Compute four cumulants of elevation, velocity and acceleration at each level."""
    input:
        kinematics=rules.solve_kinematics.output.kinematics,
    output:
        cumulants="results/loads/{load}/cumulants.nc",
    log:
        "results/logs/loads/{load}/cumulants.log",
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        code=code_of("linear", "second_order"),
    script:
        "../scripts/compute_cumulants.py"


rule compute_morison:
    """Compute the statistics of the force on the member."""
    input:
        cumulants=rules.compute_cumulants.output.cumulants,
    output:
        morison="results/loads/{load}/morison.nc",
    log:
        "results/logs/loads/{load}/morison.log",
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=10,
    params:
        settings=lambda w: work.settings("loads", w.load, Member),
        code=code_of("linear", "second_order", "loads"),
    script:
        "../scripts/compute_morison.py"


rule plot_load:
    """Draw the kinematics and the forces against depth."""
    input:
        cumulants=rules.compute_cumulants.output.cumulants,
        morison=rules.compute_morison.output.morison,
    output:
        figures=directory("results/loads/{load}/figures"),
    log:
        "results/logs/loads/{load}/plot.log",
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=10,
    params:
        code=code_of("report"),
    script:
        "../scripts/plot_load.py"
