"""The records from which a sea state takes a measured spreading."""

import numpy as np
import pytest
import xarray as xr

import buoys
from crestline.core.messages import messages_of
from crestline.errors import SettingError
from crestline.records import measured


@pytest.fixture
def records(tmp_path):
    """Of two, the higher has no directions."""
    sound = measured.read_spectral_file(buoys.ndbc_historical(tmp_path, 28)).isel(time=[0])
    higher = sound.assign(hm0=2 * sound.hm0, a1=np.nan * sound.a1)
    higher["time"] = sound.time + np.timedelta64(1, "h")
    return xr.concat([sound, higher], "time", data_vars="minimal")


def test_a_lower_sea_never_stands_in_for_the_highest(records):
    with pytest.raises(SettingError, match=r"highest record, of .* lacks sound directions"):
        measured.with_directions(records, records, "highest")


def test_a_set_says_which_records_it_leaves_out(records):
    kept, described = measured.with_directions(records, records, "all"), xr.Dataset()
    usable = measured.usable_records(kept)
    measured.credit_directions(described, kept, records, usable, turned=False)
    measured.warn_of_higher(described, "the file", kept)
    assert usable.tolist() == [0]
    assert [message.code for message in messages_of(described)] == ["undirected_left_out"]


def test_a_files_impossible_moments_are_refused_as_a_campaigns_are(tmp_path):
    data = xr.load_dataset(path := buoys.cdip_spectra(tmp_path, 28), decode_times=False)
    data.assign({name: -data[name] for name in ("waveA2Value", "waveB2Value")}).to_netcdf(path)
    records = measured.read_spectral_file(path)
    with pytest.raises(SettingError, match="lacks sound directions"):
        measured.with_directions(records, records, None)
