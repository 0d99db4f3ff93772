"""Pretrained encoders: from a sentence's raw text to a vector for each subword."""
