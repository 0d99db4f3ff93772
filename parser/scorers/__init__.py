"""The presets that learn from trees: the default one, and that of the thesis."""
