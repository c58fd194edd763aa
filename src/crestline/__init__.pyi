from ._netcdf import open_result as open_result
from ._version import __version__ as __version__
from .errors import CrestlineError as CrestlineError
