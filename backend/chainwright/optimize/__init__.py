"""Optimisation that knows no supply chain: models, solvers, and the state of a search."""
