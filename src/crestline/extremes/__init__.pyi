from ._formulas import hmax_ratio as hmax_ratio
from ._settings import HmaxFit as HmaxFit
from ._validation import fit_hmax as fit_hmax
