"""Compiles users' methods with Numba. Nothing else imports that."""
