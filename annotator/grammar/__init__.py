"""The DIG elementary trees of a project's finished sentences."""
