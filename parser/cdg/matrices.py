"""All the arc matrices of a network, as one square of bits.

Bit (v, w) says that two role values can stand in one reading. Each role's values begin on a byte,
so that one reduction finds, for every value, the roles that support it.
"""

from collections.abc import Iterator

import numpy as np

from parser.cdg.formulas import Formula
from parser.cdg.values import Evaluation, Values, Words
from parser.core.kernel import Flags, Ints
from parser.grammar_errors import Deadline, LimitError

MOST_VALUES = 40_000  # whose matrices take 200 MB
_CELLS = 1 << 22  # at a time


def packed(flags: Flags) -> Ints:
    return np.packbits(flags, axis=-1, bitorder="little")


class Matrices:
    def __init__(self, words: Words, values: Values, deadline: Deadline) -> None:
        """`values` come in order of node and role. `real` tells them from the padding."""
        roles = len(words.roles)
        variables = values.node * roles + values.role
        counts = np.bincount(variables, minlength=words.nil * roles)
        widths = np.maximum(1, -(-counts // 8))
        self.words, self._deadline = words, deadline
        self.bounds = np.append(0, np.cumsum(widths))  # in bytes
        size = 8 * int(self.bounds[-1])
        if size > MOST_VALUES:
            raise LimitError(
                f"the unary constraints leave {len(variables):,} role values, and a network holds "
                f"at most {MOST_VALUES:,}: try a shorter sentence, or a stricter table of labels"
            )
        owner = np.repeat(np.arange(len(counts)), 8 * widths)
        self.real: Flags = np.arange(size) - 8 * self.bounds[owner] < counts[owner]
        label, mod = np.zeros(size, np.int64), np.full(size, words.nil)
        label[self.real], mod[self.real] = values.label, values.mod
        self.values = Values(owner // roles, owner % roles, label, mod)
        self.bits = self._on_one_path()
        for first, last in zip(self.bounds[:-1], self.bounds[1:], strict=True):
            self.bits[8 * first : 8 * last, first:last] = 0  # a role has one value
        slots = np.arange(size)
        self.bits[slots, slots >> 3] |= (1 << (slots & 7)).astype(np.uint8)

    def _on_one_path(self) -> Ints:
        """No word or modifiee of one value overlaps another word or modifiee of the other."""
        start, end = np.array([*(node[:2] for node in self.words.nodes), (-1, -1)]).T
        apart = (end[:, None] <= start) | (end <= start[:, None]) | np.eye(len(end), dtype=np.bool_)
        node, _, _, mod = self.values
        self.real &= apart[node, mod]
        beside = packed(apart[:, node] & apart[:, mod])
        bits = beside[node]
        for rows in self._chunks(len(node), bits.shape[1]):
            bits[rows] &= beside[mod[rows]]
        return bits

    def apply(self, formula: Formula, alive: Flags) -> None:
        """Clear the pairs that break a binary constraint, in either order."""
        (xs, x_class, x_first), (ys, y_class, y_first) = (
            self._classes(formula, variable, alive) for variable in "xy"
        )
        if not (len(xs) and len(ys)):
            return
        y = self.values.select(y_first)
        for chunk in self._chunks(len(x_first), len(alive)):
            x = self.values.select(x_first[chunk])
            holds = Evaluation.of_pairs(self.words, x, y)(formula)
            inside = (chunk.start <= x_class) & (x_class < chunk.stop)
            some, classes = xs[inside], x_class[inside] - chunk.start
            self._clear(holds, some, classes, ys, y_class)
            self._clear(holds.T, ys, y_class, some, classes)

    def _classes(self, formula: Formula, variable: str, alive: Flags) -> tuple[Ints, Ints, Ints]:
        """The values that could break it, the class of each, and a member of each class.

        Values that agree in all that the formula reads need to be tried only once.
        """
        risky = Evaluation(self.words, self.values).can_be(False, formula, variable)
        members = np.flatnonzero(alive & risky)
        key = np.zeros(len(members), np.int64)
        for field in sorted(field for name, field in formula.reads if name == variable):
            key = key << 14 | getattr(self.values, field)[members]
        _, first, classes = np.unique(key, return_index=True, return_inverse=True)
        return members, classes, members[first]

    def _clear(
        self, holds: Flags, rows: Ints, row_class: Ints, columns: Ints, column_class: Ints
    ) -> None:
        broken = ~np.asarray(holds.all(axis=1))
        if not broken.any():
            return
        # Only the bytes from the first column to the last. Those between take a column of ones.
        low, high = columns[0] >> 3, (columns[-1] >> 3) + 1
        source = np.full(8 * (high - low), holds.shape[1])
        source[columns - 8 * low] = column_class
        table = np.ones((int(broken.sum()), holds.shape[1] + 1), np.bool_)
        table[:, :-1] = holds[broken]
        chunks = self._chunks(len(table), len(source))
        masks = np.concatenate([packed(table[chunk].take(source, axis=1)) for chunk in chunks])
        affected = broken[row_class]
        rows, mask_of = rows[affected], (np.cumsum(broken) - 1)[row_class[affected]]
        for chunk in self._chunks(len(rows), high - low):
            self.bits[rows[chunk], low:high] &= masks[mask_of[chunk]]

    def support(self, alive: Flags) -> Flags:
        """[living value, node]: whether each role of the node has a living value that fits it."""
        rows, mask = np.flatnonzero(alive), packed(alive)
        supported = np.empty((len(rows), self.words.nil), np.bool_)
        for chunk in self._chunks(len(rows), len(mask)):
            roles = np.bitwise_or.reduceat(self.bits[rows[chunk]] & mask, self.bounds[:-1], axis=1)
            supported[chunk] = roles.reshape(len(roles), self.words.nil, -1).all(axis=2)
        return supported

    def _chunks(self, rows: int, width: int) -> Iterator[slice]:
        step = max(1, _CELLS // width)
        for start in range(0, rows, step):
            self._deadline.check()
            yield slice(start, start + step)
