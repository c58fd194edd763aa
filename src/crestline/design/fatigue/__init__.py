"""Fatigue over a site's whole climate."""
