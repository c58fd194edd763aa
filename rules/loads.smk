# A spectrum → second-order kinematics → cumulants → Morison statistics → figures.
#            → a whole pile, a time series, a response
# A set of sea states → a history of loads → the governing spectrum, which goes on as above.

from crestline.loads import Member, Storm
from crestline.loads.frame.settings import Exposure

ON_A_FRAME = (Exposure, "structure", "current", "waves", "water_density")
structure_of = lambda entry: (
    {"structure": f"results/structures/{entry.structure}/structure.nc"} if entry.structure else {}
)
load = lambda w: work.config.loads[w.load]
spectrum_of = lambda w: results.spectrum_file(work.config, w.load)
load_settings = lambda *keys: lambda w: work.settings("loads", w.load, *keys)
load_levels = lambda w: len(load(w).z or ())
load_blocks = lambda w: load(w).storm.sample_blocks / Storm.sample_blocks
MORE_TO_SHOW["loads"] = lambda w: {"sea_state": spectrum_of(w)} | structure_of(load(w))


rule compute_history:
    """Compute the load in every sea state of a set, and find the one that governs."""
    input:
        outdated("compute_history"),
        sea_states=lambda w: results.sea_state_file(work.config, load(w).sea_state),
    output:
        history="results/loads/{load}/history.nc",
        table="results/loads/{load}/history.csv",
        governing="results/loads/{load}/governing.nc",
    log:
        "results/logs/loads/{load}/history.log",
    benchmark:
        "results/logs/loads/{load}/history.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(2000, per_input_gb=10_000),
        runtime=scaled(lambda w: 60 + 10 * load_levels(w), per_input_gb=600),
    params:
        settings=load_settings(Member, Storm, "z", "scheme", "pile", "axis"),
    script:
        "../scripts/compute_history.py"


rule solve_kinematics:
    """Compute the transfer functions, on nodes that are refined until the statistics converge."""
    input:
        outdated("solve_kinematics"),
        spectrum=spectrum_of,
    output:
        kinematics="results/loads/{load}/kinematics.nc",
    log:
        "results/logs/loads/{load}/kinematics.log",
    benchmark:
        "results/logs/loads/{load}/kinematics.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(2000),
        runtime=scaled(lambda w: 10 + load_levels(w) / 2),
    params:
        settings=load_settings("sea_state", "z", "scheme", "axis"),
    script:
        "../scripts/solve_kinematics.py"


rule compute_cumulants:
    """Compute the cumulants and distributions of elevation, velocity and acceleration."""
    input:
        outdated("compute_cumulants"),
        kinematics=rules.solve_kinematics.output.kinematics,
    output:
        cumulants="results/loads/{load}/cumulants.nc",
    log:
        "results/logs/loads/{load}/cumulants.log",
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(1000, per_input_gb=10_000),
        runtime=scaled(lambda w: 10 + load_levels(w) / 2),
    script:
        "../scripts/compute_cumulants.py"


rule compute_morison:
    """Compute the moments, tails and storm maxima of the force at each level."""
    input:
        outdated("compute_morison"),
        spectrum=spectrum_of,
        kinematics=rules.solve_kinematics.output.kinematics,
        cumulants=rules.compute_cumulants.output.cumulants,
    output:
        morison="results/loads/{load}/morison.nc",
    log:
        "results/logs/loads/{load}/morison.log",
    benchmark:
        "results/logs/loads/{load}/morison.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(lambda w: 1500 + load_levels(w) * load_blocks(w), per_input_gb=5000),
        runtime=scaled(lambda w: 10 + load_levels(w) * load_blocks(w) / 2),
    params:
        settings=load_settings(Member, Storm, "axis"),
        pile_options=lambda w: load(w).pile.options() if load(w).pile else [],
    script:
        "../scripts/compute_morison.py"


rule compute_pile:
    """Compute the base shear and the moment of the whole pile."""
    input:
        outdated("compute_pile"),
        spectrum=spectrum_of,
    output:
        pile="results/loads/{load}/pile.nc",
    log:
        "results/logs/loads/{load}/pile.log",
    benchmark:
        "results/logs/loads/{load}/pile.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(lambda w: 1000 + 5 * load_blocks(w)),
        runtime=scaled(lambda w: 15 + 5 * load_blocks(w)),
    params:
        settings=load_settings(Member, Storm, "pile", "axis"),
    script:
        "../scripts/compute_pile.py"


rule simulate_loads:
    """Simulate one realisation of the waves and their loads."""
    input:
        outdated("simulate_loads"),
        unpack(lambda w: structure_of(load(w))),
        frame=lambda w: [f"results/loads/{w.load}/frame.nc"] * (load(w).structure is not None),
        tables=lambda w: own_files(load(w).files),
        spectrum=spectrum_of,
    output:
        series="results/loads/{load}/series.nc",
        table="results/loads/{load}/series.csv",
    log:
        "results/logs/loads/{load}/series.log",
    benchmark:
        "results/logs/loads/{load}/series.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(lambda w: 2000 + load(w).series_values / 10_000),
        runtime=scaled(lambda w: 60 + load(w).series_values / 1e6),
    params:
        settings=load_settings(
            Member,
            "storm_hours",
            "current_speed",
            "seed",
            "z",
            "pile",
            "time_series",
            "axis",
            "sea_state",
            *ON_A_FRAME,
        ),
        sources=lambda w: load(w).files,
    script:
        "../scripts/simulate_loads.py"


rule compute_response:
    """Compute the linear response of a pile or a ship."""
    input:
        outdated("compute_response"),
        spectrum=spectrum_of,
    output:
        response="results/loads/{load}/response.nc",
    log:
        "results/logs/loads/{load}/response.log",
    localrule: True
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(1000),
        runtime=scaled(10),
    params:
        settings=load_settings(Member, "storm_hours", "current_speed", "pile", "response", "axis"),
    script:
        "../scripts/compute_response.py"
