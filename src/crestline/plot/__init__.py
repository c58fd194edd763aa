"""A function for each figure: datasets in, and out comes a matplotlib Figure with its caption."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
