"""The figures that a lead reports."""
