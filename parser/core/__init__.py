"""What all of the parser shares: text, lattices, labels, the lexicon and compiled kernels."""
