"""A site's wave climate: scatter diagrams, sectors, months, weather windows and contours."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
