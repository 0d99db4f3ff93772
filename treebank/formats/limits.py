"""How large input may be. Past these, reading stops at once instead of exhausting memory."""

FILE_BYTES = 200 * 2**20
UNZIPPED_BYTES = 500 * 2**20
ZIPPED_FILES = 1_000
LINE_CHARACTERS = 1_000_000
SENTENCE_WORDS = 1_000
SENTENCE_CHARACTERS = 10_000  # of raw text
TREE_JSON_CHARACTERS = 4_000_000

TOO_LARGE = f"the file is larger than {FILE_BYTES // 2**20} MB; split it"
TOO_MANY_WORDS = f"the sentence has more than {SENTENCE_WORDS:,} words; split it"
