"""A bidirectional LSTM layer, and its gradient.

Its weights are `inputs` [size + 1, 8 * hidden], whose last row is the bias, and `recurrent`
[2, hidden, 4 * hidden]. The gates are input, forget, output and cell, for each direction.
"""

from typing import NamedTuple

import numpy as np

from parser.core.kernel import Floats, kernel

ONE, HALF = np.float32(1), np.float32(0.5)


class States(NamedTuple):
    """[direction, step, ...]. `hidden` and `cells` have a row of zeros at each end."""

    gates: Floats
    cells: Floats
    hidden: Floats


def forward(x: Floats, inputs: Floats, recurrent: Floats) -> tuple[Floats, States]:
    states = _recur(x @ inputs[:-1], inputs[-1], recurrent)
    return np.concatenate(states.hidden[:, 1:-1], axis=1), states


def backward(
    d_output: Floats, x: Floats, states: States, inputs: Floats, recurrent: Floats
) -> tuple[Floats, Floats, Floats]:
    """The gradients of `x`, `inputs` and `recurrent`."""
    d_gates = _recur_back(d_output, states, recurrent)
    half = d_gates.shape[1] // 2
    d_inputs, d_recurrent = np.empty_like(inputs), np.empty_like(recurrent)
    np.matmul(x.T, d_gates, out=d_inputs[:-1])
    d_gates.sum(axis=0, out=d_inputs[-1])
    np.matmul(states.hidden[0, :-2].T, d_gates[:, :half], out=d_recurrent[0])
    np.matmul(states.hidden[1, 2:].T, d_gates[:, half:], out=d_recurrent[1])
    return d_gates @ inputs[:-1].T, d_inputs, d_recurrent


@kernel
def _tanh(x: np.float32) -> np.float32:
    """A Padé approximant, good to 0.002, which vectorises where the library's does not."""
    x = min(max(x, np.float32(-3.64)), np.float32(3.64))
    s = x * x
    above = np.float32(945) + s * (np.float32(105) + s)
    return x * above / (np.float32(945) + s * (np.float32(420) + s * np.float32(15)))


@kernel
def _recur(driven: Floats, bias: Floats, recurrent: Floats) -> States:
    n, size = len(driven), recurrent.shape[1]
    gates = np.empty((2, n, 4 * size), np.float32)
    cells, hidden = np.zeros((2, n + 2, size), np.float32), np.zeros((2, n + 2, size), np.float32)
    for side in range(2):
        weights, own = recurrent[side], slice(4 * size * side, 4 * size * (side + 1))
        for step in range(n):
            t = n - 1 - step if side else step
            gate, drive, offset = gates[side, t], driven[t, own], bias[own]
            h, old = hidden[side, t + 2 * side], cells[side, t + 2 * side]
            for g in range(4 * size):
                gate[g] = drive[g] + offset[g]
            for i in range(0, size, 4):  # four rows a pass: the loop is bound by its stores
                h0, h1, h2, h3 = h[i], h[i + 1], h[i + 2], h[i + 3]
                w0, w1, w2, w3 = weights[i], weights[i + 1], weights[i + 2], weights[i + 3]
                for g in range(4 * size):
                    gate[g] += h0 * w0[g] + h1 * w1[g] + h2 * w2[g] + h3 * w3[g]
            for g in range(3 * size):
                gate[g] = HALF + HALF * _tanh(HALF * gate[g])
            let_in, kept, let_out, new = (
                gate[:size],
                gate[size:],
                gate[2 * size :],
                gate[3 * size :],
            )
            cell, output = cells[side, t + 1], hidden[side, t + 1]
            for i in range(size):
                new[i] = _tanh(new[i])
            for i in range(size):
                cell[i] = kept[i] * old[i] + let_in[i] * new[i]
            for i in range(size):
                output[i] = let_out[i] * _tanh(cell[i])
    return States(gates, cells, hidden)


@kernel
def _recur_back(d_output: Floats, states: States, recurrent: Floats) -> Floats:
    gates, cells, _ = states
    n, size = len(d_output), recurrent.shape[1]
    d_gates = np.empty((n, 2, 4 * size), np.float32)
    for side in range(2):
        d_hidden, d_cell = np.zeros(size, np.float32), np.zeros(size, np.float32)
        for step in range(n):
            t = step if side else n - 1 - step
            gate, d_gate = gates[side, t].reshape(4, size), d_gates[t, side].reshape(4, size)
            cell, old, d_own = (
                cells[side, t + 1],
                cells[side, t + 2 * side],
                d_output[t, side * size :],
            )
            for i in range(size):
                d_hidden[i] += d_own[i]
            for i in range(size):
                squashed, let_out = _tanh(cell[i]), gate[2, i]
                d_gate[2, i] = d_hidden[i] * squashed * let_out * (ONE - let_out)
                d_cell[i] += d_hidden[i] * let_out * (ONE - squashed * squashed)
            for i in range(size):
                d_gate[0, i] = d_cell[i] * gate[3, i] * gate[0, i] * (ONE - gate[0, i])
            for i in range(size):
                d_gate[3, i] = d_cell[i] * gate[0, i] * (ONE - gate[3, i] * gate[3, i])
            for i in range(size):
                d_cell[i] *= gate[1, i]
                d_gate[1, i] = d_cell[i] * old[i] * (ONE - gate[1, i])
            d_hidden = recurrent[side] @ d_gates[t, side]
    return d_gates.reshape(n, 8 * size)
