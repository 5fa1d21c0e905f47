"""Measures Chainwright. Run it on an otherwise idle machine: `python -m benchmarks --help`."""
