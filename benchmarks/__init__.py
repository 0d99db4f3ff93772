"""Measurements. Run one from the checkout: `.venv/bin/python -m benchmarks.accuracy`."""
