# Members or a file → a structure. With a spectrum or a regular wave → its loads → figures.

structure_entry = lambda w: work.config.structures[w.structure]
structure_files = lambda w: list(filter(None, [structure_entry(w).file]))
directions = lambda entry: len(entry.exposure.directions)


rule define_structure:
    """Read and check a structure's members."""
    input:
        outdated("define_structure"),
        files=lambda w: own_files(structure_files(w)),
    output:
        structure="results/structures/{structure}/structure.nc",
        table="results/structures/{structure}/members.csv",
    log:
        "results/logs/structures/{structure}/structure.log",
    localrule: True
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(1000),
        runtime=scaled(10),
    params:
        settings=lambda w: work.settings("structures", w.structure),
        sources=structure_files,
    script:
        "../scripts/define_structure.py"


rule compute_frame:
    """Compute the statistics of a structure's loads in a random sea, and its members' loads."""
    input:
        outdated("compute_frame"),
        unpack(lambda w: structure_of(load(w))),
        seas=lambda w: results.sea_state_file(work.config, load(w).sea_state),
        tables=lambda w: own_files(load(w).files),
    output:
        frame="results/loads/{load}/frame.nc",
        sea="results/loads/{load}/frame_sea.nc",
        members="results/loads/{load}/member_loads.csv",
        joints="results/loads/{load}/joint_loads.csv",
    log:
        "results/logs/loads/{load}/frame.log",
    benchmark:
        "results/logs/loads/{load}/frame.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(lambda w: 1500 + 5 * load_blocks(w)),
        runtime=scaled(lambda w: 60 + 10 * load_blocks(w) * directions(load(w))),
    params:
        settings=load_settings(Storm, "sea_state", *ON_A_FRAME),
        sources=lambda w: load(w).files,
    script:
        "../scripts/compute_frame.py"


rule compute_wave_frame:
    """Compute a structure's loads in regular waves, and its members' loads."""
    input:
        outdated("compute_wave_frame"),
        unpack(lambda w: structure_of(wave_entry(w))),
        wave=rules.solve_wave.output.wave,
        tables=lambda w: own_files(wave_entry(w).files),
    output:
        frame="results/wave_currents/{wave_current}/frame.nc",
        members="results/wave_currents/{wave_current}/member_loads.csv",
        joints="results/wave_currents/{wave_current}/joint_loads.csv",
    log:
        "results/logs/wave_currents/{wave_current}/frame.log",
    benchmark:
        "results/logs/wave_currents/{wave_current}/frame.tsv"
    conda:
        "../envs/crestline.yaml"
    threads: 1
    resources:
        mem_mb=scaled(lambda w: 1000 + wave_mb(w)),
        runtime=scaled(lambda w: 15 + wave_entry(w).count * directions(wave_entry(w)) / 10),
    params:
        settings=lambda w: work.settings(
            "wave_currents", w.wave_current, *ON_A_FRAME, "theory", "tolerance", "convective"
        )
        | {"depth": wave_entry(w).depth_in(work.config)},
        sources=lambda w: list(wave_entry(w).files),
    script:
        "../scripts/compute_wave_frame.py"
