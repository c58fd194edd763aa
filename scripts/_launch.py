"""Gives each script the very library that stands beside this workflow.

A job's conda environment holds the dependencies alone. A copy of crestline installed into it
would go stale, while the results' receipts are held against the code here.
So a script imports this first.
"""

import gc
import signal
import sys
import time
from functools import partial
from importlib.metadata import version
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

# Ctrl-C reaches every job, and each would print a traceback. The run clears up after them.
if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
    signal.signal(signal.SIGINT, signal.SIG_DFL)

# Most of a short job's time goes on imports, and they leave little garbage.
gc.set_threshold(50_000)
_began = time.time()
# These versions of xarray spend half a second of every job on loading dask, for wavespectra.
# Later ones do not, and would take this entry for the real dask.
if [int(part) for part in version("xarray").split(".")[:2]] <= [2026, 9]:
    sys.modules.setdefault("dask", None)

_workflow = Path(__file__).resolve().parents[1]
_in_checkout = _workflow / "src/crestline"
_package = _in_checkout if _in_checkout.is_dir() else _workflow.parent

# Only this one package is loaded by path: its parent may be another Python's site-packages.
_spec = spec_from_file_location("crestline", _package / "__init__.py")
sys.modules["crestline"] = module_from_spec(_spec)
_spec.loader.exec_module(sys.modules["crestline"])

from crestline._workflow import job  # noqa: E402

running = partial(job.running, began=_began)
