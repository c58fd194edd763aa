"""The tutorial of the whole job. It has a file of its own, so that it runs beside the others."""

import numpy as np
import pandas as pd
import pytest

from crestline import open_result
from harness import check_cf
from manual import follow

pytestmark = pytest.mark.slow


def test_an_archive_and_a_jacket_give_a_design_basis(tmp_path, field_data):
    (tmp_path / "archive").symlink_to(field_data / "nsw-hmax")
    follow("design.md", tmp_path)
    folder, page = (
        tmp_path / "results/designs/extreme",
        (tmp_path / "results/report.html").read_text(),
    )
    assert page.index("Design basis:") < page.index("<h2>Answers")
    check_cf(*folder.glob("*.nc"))
    design = open_result(folder / "design.nc").sel(return_period=100)
    assert ((design["load_low"] <= design["load"]) & (design["load"] <= design["load_high"])).all()
    assert abs(design["check_error"].sel(quantity=["shear", "moment"])).max() < 0.04

    # Sydney's storms come from the south, so they push along y. The other methods take the worst.
    storms, contour, _ = design["load"].sel(quantity=["fx", "fy"]).values
    assert storms[0] < 0.9 * storms[1]
    assert contour[0] == pytest.approx(contour[1], rel=0.04)
    for file in ("member_loads.csv", "joint_loads.csv"):
        table = pd.read_csv(folder / file).query("load_case == 'largest shear'")
        total = table.groupby("method")[["fx (N)", "fy (N)"]].sum().loc[design["method"].values]
        assert np.hypot(*total.values.T) == pytest.approx(
            design["load"].sel(quantity="shear"), rel=1e-4
        )
