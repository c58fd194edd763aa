"""How much each kind of warning matters, and what to do about it where its text does not say."""

from typing import NamedTuple

RANKS = {
    1: "A value may be too low, or beyond its theory",
    2: "Check before use",
    3: "For information",
}
LEAST = max(RANKS)


class Advice(NamedTuple):
    rank: int
    action: str


_NONLINEAR = "Check the loads against a fully nonlinear design wave, under `wave_currents`."
_SLAM = "Add the slam of a breaking wave by another method."
_LINES = "Look at those lines. If many are lost, correct them in a copy of the file."
_LONGER = "Allow for the whole interval where there is one, or add years of data."

# By code. An empty action means that the warning's own text has it.
_ACTIONS = {
    1: {
        "breaking": _SLAM,
        "near_breaking": _SLAM,
        "cases_unsolved": f"Read each case's reason in the table of the sweep. {_SLAM}",
        "too_steep": _NONLINEAR,
        "too_shallow": _NONLINEAR,
        "large_second_order": "",
        "shallow_for_crests": "Take the crest from a nonlinear design wave, under `wave_currents`.",
        "reversed_difference_terms": "",
        "not_converged": "",
        "not_slender": "For a pile, set `pile.diffraction`; otherwise use a diffraction analysis.",
        "band_too_wide": "End `band_rad_s` at that limit, or compare with `waves: linear`.",
        "band_loses_variance": "Widen `band_rad_s`, if the cut was not meant.",
        "drag_dominates": "",
        "resonance_outside_band": "",
        "large_angle": "Use a model with the ship's true righting moment.",
        "blocked": "Check the current's sign and direction.",
        "others_govern": "Run that load again, in the sea state that governs it.",
        "other_sea_states": "Run the response in the sea states nearest to resonance too.",
        "no_return_values": "Add years of data, or change the threshold as the warning says.",
        "threshold_too_low": "",
        "gaps_in_storms": "Fill those storms from a hindcast or a nearby gauge, and run again.",
        "ceiling": "Check the sensor's range. Take the highest storms from another source.",
        "two_populations": "",
        "contour_below_return_value": "",
        "contour_misses_data": "",
        "near_largest_observed": "Allow for the upper limit over all tails and thresholds.",
        "few_years": "Compare the three fits, and add years of data if you can.",
        "few_storms": _LONGER,
        "extrapolated": _LONGER,
        "sensitive_to_choice": "Use the estimate and the interval over all tails and thresholds, "
        "which include that choice.",
        "tails_disagree": "",
        "thin_months": "Compare those months with the site's stormy season, and add data for them.",
        "higher_rejected": "",
        "storms_collapse": "",
        "upside_down": "",
        "impossible_sea": "",
        "impossible_in_unit": "",
        "depths_disagree": "",
        "hs_definition_doubted": "Check the provider's definition of Hs, and set the key to match.",
        "several_stations": "",
        "variance_outside_band": "",
        "rate_too_low": "",
        "noise": "",
        "pressure_cutoff": "Take Hmax and crests from Hm0 by a model, and not from single waves.",
        "above_structure": "Extend the members up to the deck, and check the air gap.",
        "above_bed": "Check `depth`, and that the structure's z counts from still water.",
        "linear_wave": "For design, take `theory: nonlinear`.",
        "few_usable": "",
        "doubtful_config": "",
    },
    2: {
        "beyond_reach": "Ask for shorter return periods, or add years of data.",
        "storms_too_rare": "",
        "depth_limited": "Do not design for a wave above the breaking limit; check breaking loads.",
        "lone_peak": "",
        "sudden_peak": "",
        "one_storm_governs": "",
        "exposure_doubted": "",
        "no_contour": "",
        "no_climate": "Look at why the records were rejected, under quality control.",
        "short_climate": "Add years of data, as from a hindcast.",
        "uneven_seasons": "Use the tables by month.",
        "windows_cut": "",
        "magnetic_sectors": "",
        "column_incomplete": "Check that the other records are typical of the site.",
        "extreme_wave": "",
        "suspect_record": "Look at that record, and list it under `exclude` if it is wrong.",
        "provider_doubts": "Look at those records: records.csv flags them as suspect.",
        "repeated_times": "",
        "conflicting_samples": "",
        "calm_within_record": "",
        "stuck_height": "",
        "drift": "",
        "samples_left_over": "",
        "no_period": "If the files have a period, name its column in `statistics_columns`.",
        "hs_in_other_column": "",
        "direction_opposes_wind": "",
        "mixed_north": "",
        "unknown_flags": "",
        "unknown_flag_codes": "",
        "ambiguous_flags": "",
        "clock_leaps": "",
        "clock_restarted": "Split the file at that line, and give each part its true start.",
        "clock_set_back": "Check the times there; if they are local times, set `time_zone`.",
        "uneven_step": "",
        "start_unread": "Give the true start under `start`.",
        "file_unreadable": "Correct or replace the file, if it holds records.",
        "file_of_another_kind": "",
        "member_skipped": "Correct or replace that file, if it holds records.",
        "more_file_problems": "Read the column of problems in files.csv.",
        "spectrum_extrapolated": "Check the spectrum's parameters against the site.",
        "long_peak_period": "Check the units of time and frequency.",
        "second_order_undiffracted": "",
        "diffraction_neglected": "",
        "short_storm": "Check `storm_hours`.",
        "coarse_time_step": "",
        "coarse_frequencies": "",
        "sampling_error": "",
        "many_candidates": "Allow a few per cent more, or split the set.",
        "coefficients_unused": "",
        "water_level_unused": "",
        "axial_ignored": "Add those forces by hand, where members end in the water.",
        "bare_member": "For the force on the grown member, give a load with that diameter.",
        "growth_below_bed": "Check its `top` and `bottom`: z points up from still water.",
        "coherence_extrapolated": "Compare with `coherence: none` to see how much it matters.",
        "wind_in_crests": "Leave out the heights that crests reach.",
        "joint_coherence_repaired": "Use fewer points, or points further apart.",
        "wind_coherence_repaired": "Use fewer points, or points further apart.",
        "short_duration": "",
        "openfast_pads": "",
        "off_target": "Compare with the waves that arrived, and not with the target.",
        "flume_reflection": "",
        "flume_losses": "Refine the mesh, or calibrate the wavemaker.",
        "wet_probe": "Raise that probe.",
        "missing_font": "",
    },
    3: {
        "not_fitted": "Nothing, unless you need the refit: the design values do not use it.",
        "no_effect_of_qp": "Nothing: the design values do not use this fit.",
        "coherence_in_noise": "",
        "probes_below_hs": "Nothing, unless those probes must count: then raise them.",
        "segments_with_gaps": "Nothing, unless most are lost: then give more `segments`.",
        "changed_case": "Nothing, if you meant to change it.",
        "too_still": "Leave out those levels.",
        "file_covered_by_original": "",
        "repeated_rows": "Nothing: each row counts once.",
        "rows_lost": "Nothing, unless many files are short.",
        **dict.fromkeys(["blank_line", "long_line", "short_line", "unreadable_line"], _LINES),
        **dict.fromkeys(["unreadable_time", "unreadable_value", "repeated_time"], _LINES),
        **dict.fromkeys(["stray_time", "uneven_stamp"], _LINES),
    },
}
ADVICE = {code: Advice(rank, x) for rank, codes in _ACTIONS.items() for code, x in codes.items()}


def advice_on(code: str) -> Advice:
    """The first release stored its warnings with no codes."""
    return ADVICE.get(code, Advice(2, ""))
