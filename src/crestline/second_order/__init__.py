"""Second-order random waves: transfer functions, and the cumulants of their kinematics."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
