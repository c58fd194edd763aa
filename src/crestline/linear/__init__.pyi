from ._dispersion import wavenumber as wavenumber
