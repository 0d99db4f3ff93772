"""From scores to candidates: pins, the DIG, ranking and long sentences, over any scorer."""
