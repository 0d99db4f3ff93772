"""The parser of Sudprasert (2010), as the thesis describes it."""
