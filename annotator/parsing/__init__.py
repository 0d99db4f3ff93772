"""Training parser models, and pre-annotating with them."""
