"""From raw wave records to design wave heights, and from wave spectra to Morison loads.

The science is in the subpackages. They load on first use, so that the Snakefile and short jobs
do not pay for imports that they never need.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
