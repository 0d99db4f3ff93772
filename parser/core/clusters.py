"""Where a word could begin: text cut into clusters, which no word boundary divides."""

from functools import lru_cache

import regex
from pythainlp.tokenize.tcc import segment as thai_clusters

_UNSPACED = r"\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}\p{Han}\p{Hiragana}\p{Katakana}\p{Tibetan}"
_RUN = regex.compile(
    rf"""
    (?P<thai> (?: [ก-ฮะ-ไ] [\p{{M}}\p{{Cf}}]* )+ )
    | \s+
    | (?: https?:// | www\. ) [!-~]* [A-Za-z0-9/] (?! \p{{M}} )
    | [A-Za-z0-9._+-]{{1,64}} @ [A-Za-z0-9-]+ (?: \. [A-Za-z0-9-]+ )+ (?! \p{{M}} )
    | (?: (?= \d ) \X )+
    | (?: (?= [\p{{L}}--[{_UNSPACED}]] ) \X )+
    | \X \p{{Cf}}*
    """,
    regex.VERBOSE | regex.V1,
)
_ATTACHED = regex.compile(r"[\p{M}\p{Cf}ะาำๅ]")
# PyThaiNLP's clustering is quadratic in the length of its input.
_LONGEST_RUN = 2000


@lru_cache(maxsize=4096)
def _is_attached(character: str) -> bool:
    return bool(_ATTACHED.match(character))


def clusters(text: str) -> list[str]:
    """Clusters and runs of white space, which together are exactly the text."""
    found: list[str] = []
    for run in _RUN.finditer(text):
        if not (thai := run["thai"]):
            found.append(run[0])
            continue
        first = len(found)
        for begin in range(0, len(thai), _LONGEST_RUN):
            for cluster in thai_clusters(thai[begin : begin + _LONGEST_RUN]):
                if _is_attached(cluster[0]) and len(found) > first:
                    found[-1] += cluster
                else:
                    found.append(cluster)
    return found
