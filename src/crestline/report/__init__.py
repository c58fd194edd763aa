"""Figures, and the HTML page. Each study, campaign, sea state and load makes its own section."""

__all__: list[str] = []
