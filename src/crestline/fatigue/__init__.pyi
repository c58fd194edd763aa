from .counting import equivalent_load as equivalent_load
from .counting import rainflow as rainflow
from .curves import SNCurve as SNCurve
from .spectral import spectral_damage as spectral_damage
