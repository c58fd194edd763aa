from ._contest import hmax_contest as hmax_contest
from ._distributions import record_extremes as record_extremes
from ._distributions import sea_state_extremes as sea_state_extremes
from ._formulas import hmax_ratio as hmax_ratio
from ._return_values import return_values as return_values
from ._settings import HmaxFit as HmaxFit
from ._settings import Storms as Storms
from ._validation import fit_hmax as fit_hmax
