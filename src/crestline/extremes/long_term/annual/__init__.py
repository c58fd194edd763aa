"""Annual maxima, as port codes ask for them: from a campaign, or from a table of years."""
