"""Wind over waves: spectra, joint synthesis, and estimates of their coherence."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
