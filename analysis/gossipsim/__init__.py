"""Figures and an offline report from a gossipsim results folder."""
