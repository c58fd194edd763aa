from ._campaign import analyse as analyse
from ._crossings import zero_crossing_waves as zero_crossing_waves
from ._read_options import ReadOptions as ReadOptions
from ._settings import Crossing as Crossing
from ._settings import Cutting as Cutting
from ._settings import QualityLimits as QualityLimits
from ._settings import Spectral as Spectral
from ._settings import Surface as Surface
