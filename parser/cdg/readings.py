"""The readings that a network holds: counted, listed, or the cheapest few.

A search goes from left to right, and keeps the values that are still possible as the bits of one
integer. Two ways to a position that leave the same bits have the same ways on from there.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from parser.cdg.matrices import Matrices, packed
from parser.core.kernel import Flags, Floats
from parser.grammar_errors import Deadline

Chosen = tuple[int, ...]  # a value for each role of each word on a path
MOST_REMEMBERED = 200_000_000  # bytes


class Count(NamedTuple):
    number: int
    exact: bool  # otherwise time ran out, and there are at least as many


class State(NamedTuple):
    position: int
    possible: int
    # For trees: each word behind us whose chain of governors ends at a word ahead, with that word.
    hanging: tuple[tuple[int, int], ...]
    rooted: bool


def _integer(flags: Flags) -> int:
    return int.from_bytes(packed(flags).tobytes(), "little")


class Search:
    def __init__(self, matrices: Matrices, alive: Flags, trees: bool, deadline: Deadline) -> None:
        self._bits, self._trees, self._deadline = matrices.bits, trees, deadline
        self._nodes, self._nil = matrices.words.nodes, matrices.words.nil
        self._mods: list[int] = matrices.values.mod.tolist()
        self._rows: dict[int, int] = {}
        bounds, roles = (8 * matrices.bounds).tolist(), len(matrices.words.roles)
        masks = [(1 << bounds[i + 1]) - (1 << bounds[i]) for i in range(len(bounds) - 1)]
        self._roles = [masks[node * roles : (node + 1) * roles] for node in range(self._nil)]
        self._starting: defaultdict[int, list[int]] = defaultdict(list)
        for number, node in enumerate(self._nodes):
            self._starting[node.start].append(number)
        self._ahead = {p: -1 << bounds[nodes[0] * roles] for p, nodes in self._starting.items()}
        governors = np.where(matrices.values.role == 0, matrices.values.mod, -1)
        self._under = [_integer(governors == node) for node in range((self._nil + 1) * trees)]
        self._first = State(self._nodes[0].start, _integer(alive), (), False)
        self._end = max(node.end for node in self._nodes)
        self.furthest = self._first.position  # that any partial reading has reached

    def __iter__(self) -> Iterator[Chosen]:
        barren: set[State] = set()

        def ways(state: State) -> Iterator[Chosen]:
            if state.position == self._end:
                yield ()
            elif state not in barren:
                self._deadline.check()
                found = False
                for chosen, after in self._steps(state):
                    for rest in ways(after):
                        found = True
                        yield chosen + rest
                if not found and self._has_room(barren):
                    barren.add(state)

        return ways(self._first)

    def count(self) -> Count:
        counted: dict[State, int] = {}
        exact = True

        def ways(state: State) -> int:
            nonlocal exact
            if state.position == self._end:
                return 1
            if state in counted:
                return counted[state]
            total = 0
            for _, after in self._steps(state):
                if self._deadline.passed:
                    exact = False
                    break
                total += ways(after)
            if self._has_room(counted):
                counted[state] = total
            return total

        return Count(ways(self._first), exact)

    def cheapest(self, costs: Floats, k: int, width: int) -> list[tuple[float, Chosen]]:
        """By a beam, which is exact while no position has more than `width` partial readings."""
        cost_of = costs.tolist()
        beam: list[tuple[float, Chosen, State]] = [(0.0, (), self._first)]
        offers: defaultdict[int, list[tuple[float, Chosen, State, int, Chosen, int]]]
        offers = defaultdict(list)
        for position in sorted({self._first.position, *(node.end for node in self._nodes)}):
            self._deadline.check()
            for cost, before, state, node, chosen, possible in sorted(offers.pop(position, [])):
                if after := self._after(state, node, chosen[0], possible):
                    beam.append((cost, before + chosen, after))
                    if len(beam) == max(width, k):
                        break
            if position == self._end:
                break
            for cost, before, state in beam:
                for node in self._starting[position]:
                    offers[self._nodes[node].end] += [
                        (
                            cost + sum([cost_of[v] for v in chosen]),
                            before,
                            state,
                            node,
                            chosen,
                            rest,
                        )
                        for chosen, rest in self._assignments(self._roles[node], state.possible)
                    ]
            beam = []
        return [(cost, chosen) for cost, chosen, _ in beam[:k]]

    def _steps(self, state: State) -> Iterator[tuple[Chosen, State]]:
        for node in self._starting[state.position]:
            for chosen, possible in self._assignments(self._roles[node], state.possible):
                if after := self._after(state, node, chosen[0], possible):
                    self.furthest = max(self.furthest, after.position)
                    yield chosen, after

    def _assignments(self, roles: list[int], possible: int) -> Iterator[tuple[Chosen, int]]:
        left = possible & roles[0]
        while left:
            value = (left & -left).bit_length() - 1
            left &= left - 1
            if value not in self._rows:
                self._rows[value] = int.from_bytes(self._bits[value].tobytes(), "little")
            if len(roles) == 1:
                yield (value,), possible & self._rows[value]
                continue
            if len(roles) > 2:  # the product of many roles can itself take too long
                self._deadline.check()
            for chosen, rest in self._assignments(roles[1:], possible & self._rows[value]):
                yield (value, *chosen), rest

    def _after(self, state: State, node: int, governor: int, possible: int) -> State | None:
        """None if that leaves no path to the end, or no root, or closes a cycle."""
        position = self._nodes[node].end
        possible &= self._ahead.get(position, 0)
        hanging, rooted = state.hanging, state.rooted
        if self._trees:
            top = self._mods[governor]
            rooted |= top == self._nil
            if not rooted and not possible & self._under[self._nil]:
                return None
            if top < node:
                top = next((above for below, above in hanging if below == top), self._nil)
            if top == node:
                return None
            moved = [(b, top if a == node else a) for b, a in (*hanging, (node, node))]
            hanging = tuple(
                (b, a) for b, a in moved if a != self._nil and possible & self._under[b]
            )
        reached = {position}
        for later in range(node + 1, self._nil):
            if self._nodes[later].start in reached:
                for role in self._roles[later]:
                    if not possible & role:
                        break
                else:
                    reached.add(self._nodes[later].end)
        return State(position, possible, hanging, rooted) if self._end in reached else None

    def _has_room(self, states: set[State] | dict[State, int]) -> bool:
        return len(states) * (len(self._mods) // 8 + 300) < MOST_REMEMBERED
