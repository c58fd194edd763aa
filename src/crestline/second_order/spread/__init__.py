"""Second-order statistics of waves that do not all travel along the in-line axis."""
