"""Builds the static site. scripts/site is the way to call it."""
