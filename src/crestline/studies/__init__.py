"""The papers. Each has a package: its case in `__init__`, and modules `claims` and `figures`.

A case is ordinary config, so that it goes through the ordinary rules. `CASE` is that config, and
`INPUTS` names the results that the claims are checked against. A study that sets `WITH_FLUMES` is
also given the series of the config's flumes, as `flume_NAME`.

A user's config may define the case's entries itself. `EDITABLE` lists, for each entry, the keys
whose change the study's figures follow; an entry that it leaves out may be anything. A function
`check_case(config)`, if there is one, refuses the values that they cannot follow.

`claims.examine(**inputs)` gives the claims and the evidence for the figures, and
`figures.figures(evidence=..., **inputs)` gives the figures by their names.
"""

__all__: list[str] = []
