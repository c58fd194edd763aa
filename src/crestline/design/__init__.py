"""From a site's archive and a structure to its N-year loads, its air gap and its fatigue."""
