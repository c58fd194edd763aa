from .contours import environmental_contours as environmental_contours
from .settings import Climate as Climate
from .settings import Contours as Contours
from .settings import WeatherWindows as WeatherWindows
from .tables import wave_climate as wave_climate
