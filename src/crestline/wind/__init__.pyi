from ._estimate import estimate_coherence as estimate_coherence
from ._export import write_openfast as write_openfast
from ._fit import fit_coherence as fit_coherence
from ._series import simulate_wind_waves as simulate_wind_waves
from ._settings import Synthesis as Synthesis
from ._settings import Wind as Wind
from ._targets import with_targets as with_targets
