#!/usr/bin/env python3
"""Espalier's command line, in an environment that already has its requirements."""

import sys

from annotator.cli import main

if __name__ == "__main__":
    sys.exit(main())
