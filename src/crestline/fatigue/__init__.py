"""Fatigue: counting cycles, S-N curves, and the damage of a series or of a spectrum."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
