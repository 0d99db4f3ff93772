"""How far annotators agree, and settling where they do not."""
