"""The keys of a sea's direction, spreading and systems."""

import pytest

from crestline._workflow.work import plan_work
from crestline.config.build import build
from crestline.config.keys import as_config
from crestline.config.sea_state import SeaStateEntry
from crestline.errors import SettingError
from crestline.linear import Spreading

SEA = {"spectrum": "jonswap", "hs": 4, "tp": 9, "depth": 30}
SPREAD = SEA | {"spreading": {"cos2s": 10}}
WIND, SWELL = {"spectrum": "jonswap", "hs": 3, "tp": 7}, {"spectrum": "tma", "hs": 2, "tp": 15}
PILE = {"pile": {"monopile": {"diameter": 2, "bottom": -30}}}


def test_systems_take_the_entrys_direction_and_spreading_if_they_have_none():
    own = SWELL | {"direction": 220, "spreading": {"cosn": 20}}
    given = {"depth": 30, "direction": 300, "spreading": {"cos2s": 8}, "systems": [WIND, own]}
    entry = build(SeaStateEntry, as_config(build(SeaStateEntry, given)))
    sea = entry.sea_state(entry.one_spectrum(), 30)
    assert [(x.direction, x.spreading) for x in sea.spectrum.systems] == [
        (300, Spreading(cos2s=8)),
        (220, Spreading(cosn=20)),
    ]
    assert 220 < sea.mean_direction < 300


@pytest.mark.parametrize(
    ("sea", "more", "words"),
    [
        (SEA | {"spreading": 10}, {}, "s.spreading: 10 is no spreading"),
        (SEA | {"spreading": "measured"}, {}, "only for a record"),
        (SEA | {"spreading": {"cos2": 4}}, {}, "Did you mean 'cos2s'"),
        (SEA | {"systems": [WIND]}, {}, "beside `systems`"),
        ({"depth": 30, "systems": [{"hs": 1, "tp": 5}]}, {}, "spectrum: is missing"),
        ({"depth": 30, "direction": 9, "systems": [WIND | {"direction": 0}]}, {}, "has no effect"),
        (
            SPREAD,
            {"wind_waves": {"w": {"sea_state": "s", "wind_speed": 9, "heights": [20]}}},
            "takes only one",
        ),
        (
            SPREAD,
            {
                "structures": PILE,
                "loads": {"l": {"sea_state": "s", "structure": "pile", "axis": 0}},
            },
            "`direction` turns the sea",
        ),
    ],
)
def test_a_mistake_is_named(sea, more, words):
    with pytest.raises(SettingError, match=words):
        plan_work({"sea_states": {"s": sea}} | more)
