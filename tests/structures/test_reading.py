"""From keys and files to a frame, and what is refused on the way."""

import re

import numpy as np
import pytest

from crestline._workflow.work import plan_work
from crestline.config.build import build
from crestline.config.keys import as_config
from crestline.config.structure import Structure
from crestline.errors import SettingError
from crestline.structures.description import (
    describe_structure,
    restore_structure,
    write_members_csv,
)
from crestline.structures.pieces import pieces_of
from frames import JACKET, frame_of
from openfast import write_frame

LEG = {"start": [0, 0, -30], "end": [0, 0, 10], "diameter": 1.5}
TABLE = (
    "name,x1,y1,z1,x2,y2,z2,diameter,cd\nleg,0,0,-30,0,0,10,1.5,\nbrace,0,0,-30,8.5,0,10,0.6,0.7\n"
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def read(**keys):
    return build(Structure, keys).read()[0]


def from_text(folder, text, encoding="utf-8", **keys):
    (folder / "members.txt").write_bytes(text.encode(encoding))
    return read(file="members.txt", **keys)


@pytest.mark.parametrize(
    "text",
    [
        TABLE.replace(",", ";").replace(".", ",").replace("\n", "\r\n"),
        "North pier, members\n\n" + TABLE.replace(",", "\t").replace("\n", "\n\n"),
        TABLE.replace(
            "name,x1,y1,z1,x2,y2,z2,diameter,cd", "Member,X1 (m),Y1 (m),Z1 (m),X2,Y2,Z2,OD,Cd"
        ),
        TABLE.replace("diameter", "D [mm]").replace("1.5", "1500").replace("0.6", "600"),
        TABLE.replace("x1,y1,z1,x2,y2,z2", "start_x,start_y,start_z,end_x,end_y,end_z"),
    ],
)
def test_a_table_as_people_save_it_gives_the_same_frame(folder, text):
    clean = from_text(folder, TABLE)
    assert [(x.name, x.section.cd, x.joints) for x in clean.tubes] == [
        ("leg", 1, ("1", "2")),
        ("brace", 0.7, ("1", "3")),
    ]
    assert from_text(folder, text, "utf-16") == clean


def test_members_may_name_their_joints_in_a_table_and_in_the_config(folder):
    joints = {"A": [0, 0, -30], "7": [0, 0, 10]}
    extra = {"start": "A", "end": [5, 0, 0], "diameter": [1, 0.5]}
    frame = from_text(folder, "start,end,diameter\nA,7,1.5\n", joints=joints, members=[extra])
    assert [(x.name, x.joints) for x in frame.tubes] == [("1", ("A", "7")), ("2", ("A", "1"))]


def test_a_structure_comes_back_from_its_result_and_from_its_table(folder):
    shape = {
        "bottom": -30,
        "base_width": 20,
        "top_width": 10,
        "leg_diameter": 1,
        "brace_diameter": 0.5,
    }
    frame = read(
        jacket=shape | {"legs": 3}, cd=0.7, members=LEG | {"diameter": [2, 1], "factor": 1.1}
    )
    assert len(frame.tubes) == 28
    assert np.linalg.norm(np.subtract(frame.tubes[0].start, frame.tubes[3].start)) == pytest.approx(
        20
    )
    write_members_csv(describe_structure(frame), "members.csv")
    for ours, again in zip(frame.tubes, read(file="members.csv").tubes, strict=True):
        assert (ours.name, ours.sections, ours.factor) == (again.name, again.sections, again.factor)
        assert ours.end == pytest.approx(again.end)
    full = read(
        members=LEG, marine_growth={"thickness": 0.1}, attachments={"at": [0, 1, 0], "area": 2}
    )
    assert restore_structure(describe_structure(full)) == full


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (
            {"members": [LEG | {"end": LEG["start"], "name": "a"}]},
            r"member 1 \(a\): end: .*no length",
        ),
        (
            {"members": [LEG, LEG | {"start": LEG["end"], "end": LEG["start"]}]},
            "member 2 has the same ends as member 1",
        ),
        (
            {"members": [LEG | {"end": "tpo"}], "joints": {"top": [0, 0, 9]}},
            "no joint 'tpo'. Did you mean 'top'",
        ),
        (
            {"members": [LEG | {"diameter": 1500}]},
            "member 1: diameter: 1500 is impossible; give it in m",
        ),
        ({"members": [LEG | {"start": [0, 0, -30000]}]}, "give metres"),
        ({"members": [LEG | {"start": [0, 0, 0], "end": [0, 0, 40]}]}, "not from the bed"),
        ({"members": [LEG | {"start": [0, -30]}]}, "a list of 3 values"),
        ({"monopile": {"diameter": 6, "bottom": 30}}, "monopile.bottom: 30 m must be below"),
        ({"cd": 1}, "members: is missing"),
    ],
)
def test_a_faulty_member_is_refused_by_its_name(keys, message):
    with pytest.raises(SettingError, match=message):
        read(**keys)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0.6", "600", "on line 3: diameter: 600 is impossible"),
        ("8.5", "0", "line 3 has the same ends as the member on line 2"),
        ("8.5", "", "line 3 has no 'x2'"),
        ("0.6", "600x25", "line 3 has '600x25' for 'diameter'"),
        ("z2", "top", "has no column z2"),
        ("z2", "z2 (mm)", "no unit for 'x1'|says 'mm'"),
        ("diameter", "diameter (kg)", "in 'kg'"),
    ],
)
def test_a_faulty_table_is_refused_by_its_line(folder, old, new, message):
    with pytest.raises(SettingError, match=f"members.txt.*({message})"):
        from_text(folder, TABLE.replace(old, new))


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
@pytest.mark.parametrize("name", ["#1", "# 1"])
@pytest.mark.parametrize(("old", "line"), [("leg", 2), ("brace", 3)])
def test_a_row_is_never_lost_as_a_comment(folder, separator, name, old, line):
    table = TABLE.replace("1.5,", "1.5,1").replace(",", separator)
    assert len(from_text(folder, f"# Pier 4\n{table}# Revised, in 2020\n").tubes) == 2
    with pytest.raises(SettingError, match=f"line {line} starts with #"):
        from_text(folder, table.replace(old, name))


@pytest.mark.parametrize(
    ("headings", "cells", "message"),
    [
        ("Do,Di", "1.2,1.1", "inner diameter"),
        ("D_i (mm)", "1100", "inner diameter"),
        ("D,Cd (axial)", "1,0.05", "may not be the member's cd"),
        ("D,factor (%)", "1,7", "may not be the member's factor"),
        ("D (mm)", '"1,200"', "decimals or thousands"),
        ("D (mm)", "1.200", "decimals or thousands"),
    ],
)
def test_a_column_with_two_meanings_is_refused(folder, headings, cells, message):
    with pytest.raises(SettingError, match=message):
        from_text(folder, f"x1,y1,z1,x2,y2,z2,{headings}\n0,0,-30,0,0,10,{cells}\n")


def test_a_column_with_one_meaning_is_read(folder):
    text = "名称,x1,y1,z1,x2,y2,z2,Di (mm),Dj (mm),Cd (-),Cm [-]\n"
    text += "腿,0,0,-30,0,0,10,900.000,800,0.7,1.5\n"
    (tube,) = from_text(folder, text).tubes
    assert (tube.name, [x[1:4] for x in tube.sections]) == (
        "腿",
        [(0.9, 0.7, 1.5), (0.8, 0.7, 1.5)],
    )


def warnings_of(folder, text):
    (folder / "members.txt").write_text(text, encoding="utf-8")
    return [
        x.code for x in build(Structure, {"file": "members.txt"}).read()[1] if x.level == "warning"
    ]


@pytest.mark.parametrize("heading", ["Ca", "Cd1", "Cm_rough", "marine growth", "拖曳力系数"])
def test_an_unused_column_that_would_change_the_loads_is_a_warning(folder, heading):
    assert warnings_of(folder, TABLE.replace("cd", heading)) == ["coefficients_unused"]
    assert not warnings_of(folder, TABLE.replace("cd", "wall (cm)"))


@pytest.mark.parametrize("names", [["a", "a"], ["leg"], ["2"], ["attachment 2", None]])
def test_an_attachment_needs_a_name_of_its_own(names):
    points = [{"at": [0, 0, -n], "area": 1, "name": name} for n, name in enumerate(names)]
    with pytest.raises(SettingError, match=r"attachments: .* also names"):
        read(members=LEG | {"name": "leg"}, attachments=points)


def test_joints_may_be_numbered_in_the_config():
    joints = {1: LEG["start"], 7: LEG["end"]}
    assert read(joints=joints, members=LEG | {"start": "1", "end": "7"}).tubes[0].end == (0, 0, 10)
    with pytest.raises(SettingError, match=r"start: 1 .* put it in quotes"):
        read(joints=joints, members=LEG | {"start": 1, "end": 7})


@pytest.fixture
def deck(folder):
    write_frame(folder / "frame.dat", frame_of(JACKET[:2], cd=0.8, cm=1.7))
    return (folder / "frame.dat").read_text()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2 3 4 3 4 1 0", "2 3 9 3 4 1 0", r"\(member 2\) names joint 9"),
        ("2 3 4 3 4 1 0", "2 3 4 3 4 2 0", r"\(member 2\) is no circular tube"),
        ("3 0 F\n-", "3 0 TRUE\n-", r"\(member 2\) is left to potential flow"),
        ("2 NMembers", "1 NMembers", "counts 1 rows"),
        ("2 NMembers", "3 NMembers", "counts 3 rows"),
        ("0.25 3 0 F\n-", "0.25 2 0 F\n-", "MCoefMod 2"),
    ],
)
def test_what_hydrodyn_has_and_we_cannot_load_is_refused_by_its_line(
    folder, deck, old, new, message
):
    assert deck.count(old) == 1
    with pytest.raises(SettingError, match=rf"line \d+ .*{message}"):
        from_text(folder, deck.replace(old, new))


@pytest.mark.parametrize(("level", "warns"), [("0.0", False), ("2", True), ("-0.05", True)])
def test_hydrodyns_water_level_is_not_dropped_in_silence(folder, deck, level, warns):
    assert ("water_level_unused" in warnings_of(folder, f"{level} MSL2SWL\n{deck}")) == warns


@pytest.mark.parametrize(
    ("levels", "message"), [([-2], "only row"), ([-40, -2], "downwards"), ([-2, -2], "downwards")]
)
def test_rows_of_growth_that_make_no_layer_are_refused(folder, deck, levels, message):
    rows = "".join(f"{z} 0.1 1100\n" for z in levels)
    text = deck.replace("0 NMGDepths\n-\n-\n", f"{len(levels)} NMGDepths\n-\n-\n{rows}")
    with pytest.raises(SettingError, match=message):
        from_text(folder, text)


def test_hydrodyns_coefficients_by_depth_change_along_a_member(folder, deck):
    rows = "0 1.2 0 0.4 0 MCF 0" + " 0" * 8 + "\n-20 0.6 0 1 0 MCF 0" + " 0" * 8 + "\n"
    text = deck.replace("0 NCoefDpthCyl\n-\n-\n", f"2 NCoefDpthCyl\n-\n-\n{rows}")
    frame = from_text(
        folder, text.replace("0.25 3 0", "0.25 2 0"), marine_growth={"thickness": 0.1}
    )
    pieces = pieces_of(frame, 0, lambda below: 2 + 0 * below)
    z = pieces.start[:, 2]
    assert pieces.cd[:, 0] == pytest.approx(np.interp(z, [-20, 0], [0.6, 1.2]))
    assert pieces.cm[:, 0] == pytest.approx(np.interp(z, [-20, 0], [2, 1.4]))


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        *((f"OC4Jacket_HydroDyn_{x}", (112, 893.600, 843.106)) for x in ("2017", "v4", "v5.0")),
        *((f"OC4Jacket_SubDyn_{x}", (112, 893.600, 843.106)) for x in ("v3.5", "v5.0")),
        ("OC3Tripod_HydroDyn_v4", (60, 442.312, 1027.747)),
    ],
)
def test_real_files_give_their_members(field_data, file, expected):
    tubes = read(file=str(field_data / f"frames/oc4-jacket/{file}.dat")).tubes
    area = sum(x.length * (x.sections[0].diameter + x.sections[-1].diameter) / 2 for x in tubes)
    assert (len(tubes), sum(x.length for x in tubes), area) == pytest.approx(expected, abs=1e-3)


def work(load=None, wave=None):
    return {
        "structures": {"s": {"members": LEG}},
        "sea_states": {"sea": {"spectrum": "jonswap", "hs": 4, "tp": 9, "depth": 30}},
        "loads": {"a": {"sea_state": "sea", "structure": "s"} | (load or {})},
        "wave_currents": {
            "a": {"height": 5, "period": 9, "depth": 30, "structure": "s"} | (wave or {})
        },
    }


@pytest.mark.parametrize(
    ("section", "keys"),
    [
        *(("load", {k: x}) for k, x in {"pile": {}, "diameter": 1, "cd": 1.0, "cm": 2.0}.items()),
        *(("load", {k: x}) for k, x in {"current_speed": 0, "doppler": True, "z": [-5]}.items()),
        ("load", {"direction": [0, 360]}),
        ("load", {"structure": "t"}),
        ("load", {"waves": "linear", "structure": None, "diameter": 1, "pile": {}}),
        *(
            ("wave", {k: x})
            for k, x in {"theory": "fifth_order", "doppler": False, "cd": 1}.items()
        ),
        ("wave", {"water_level": -30}),
        ("wave", {"direction": 200, "structure": None}),
    ],
)
def test_a_key_that_would_have_no_effect_is_refused_by_its_name(section, keys):
    with pytest.raises(SettingError, match=rf"\.a\.{re.escape(next(iter(keys)))}: "):
        plan_work(work(**{section: keys}))


def test_the_config_with_its_defaults_spelled_out_is_the_same_work():
    spelled = as_config(plan_work(work({"current": 1, "water_density": 1000})).config)
    assert as_config(plan_work(spelled).config) == spelled
