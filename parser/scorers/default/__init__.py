"""The default preset: a lattice from two CRFs, and arc scores from two maxent models."""
