# A regular wave on a current → loads on a pile, and the shortcuts' errors → figures.
# A sweep goes through the same three jobs, whatever its size.

from crestline.loads import Member

wave_entry = lambda w: work.config.wave_currents[w.wave_current]
wave_mb = lambda w: wave_entry(w).count * max(len(wave_entry(w).z or ()), 11) / 30
MORE_TO_SHOW["wave_currents"] = lambda w: structure_of(wave_entry(w))


rule solve_wave:
    """Solve each wave on each current, and store its kinematics over a period."""
    input:
        outdated("solve_wave"),
        tables=lambda w: own_files(wave_entry(w).files),
        return_values=lambda w: return_values_of(filter(None, [wave_entry(w).campaign])),
    output:
        wave="results/wave_currents/{wave_current}/wave.nc",
    log:
        "results/logs/wave_currents/{wave_current}/wave.log",
    benchmark:
        "results/logs/wave_currents/{wave_current}/wave.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(lambda w: 1000 + wave_mb(w)),
        runtime=scaled(lambda w: 10 + wave_entry(w).count / 20),
    params:
        settings=lambda w: work.settings(
            "wave_currents",
            w.wave_current,
            *("height", "period", "campaign", "return_period", "current"),
            *("z", "theory", "tolerance"),
            *("structure", "direction", "water_level", "current_towards", "doppler"),
        )
        | {"depth": wave_entry(w).depth_in(work.config)},
        sources=lambda w: list(wave_entry(w).files),
    script:
        "../scripts/solve_wave.py"


rule compute_wave_loads:
    """Compute the loads on the pile, in the true flow and by each shortcut."""
    input:
        outdated("compute_wave_loads"),
        wave=rules.solve_wave.output.wave,
    output:
        loads="results/wave_currents/{wave_current}/loads.nc",
        shortcuts="results/wave_currents/{wave_current}/shortcuts.nc",
    log:
        "results/logs/wave_currents/{wave_current}/loads.log",
    benchmark:
        "results/logs/wave_currents/{wave_current}/loads.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(lambda w: 1000 + wave_mb(w)),
        runtime=scaled(lambda w: 10 + wave_entry(w).count / 10),
    params:
        settings=lambda w: work.settings(
            "wave_currents", w.wave_current, Member, "pile_foot", "convective"
        ),
    script:
        "../scripts/compute_wave_loads.py"
