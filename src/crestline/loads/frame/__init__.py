"""Loads on a tubular frame, in regular waves and in a random sea."""
