"""Directions of waves: moments, directional spectra, wave systems, and the vendor's own values."""
