"""The languages of the interface. Each has one `.po` file here."""
