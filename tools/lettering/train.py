"""Trains the network that reads one glyph, and writes it for src/sheet/lettering/glyph/network.rs."""

import argparse
import math
import struct
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from alphabet import ALPHABET
from samples import Floats, Sampler, metrics

SEED = 3098
HIDDEN = [384, 192]
BATCH = 256
RATE, DECAY, DROPOUT = 2e-3, 0.05, 0.1
OUTPUT = Path(__file__).parents[2] / "src/sheet/lettering/glyph/network.bin"

# The last row of each is the bias.
Layers = list[Floats]


def forward(layers: Layers, inputs: Floats, random: np.random.Generator | None = None) -> list[Floats]:
    """The input of each layer, and then the probabilities. With a generator, units drop out."""
    values = [inputs]
    for layer in layers[:-1]:
        hidden = np.maximum(values[-1] @ layer[:-1] + layer[-1], 0)
        if random:
            hidden *= (random.random(hidden.shape, np.float32) > DROPOUT) / np.float32(1 - DROPOUT)
        values.append(hidden)
    logits = values[-1] @ layers[-1][:-1] + layers[-1][-1]
    # The floor keeps subnormal numbers, which are slow, out of the gradients.
    odds = np.exp(np.maximum(logits - logits.max(axis=1, keepdims=True), -25))
    return [*values, odds / odds.sum(axis=1, keepdims=True)]


def gradients(layers: Layers, values: list[Floats], labels: NDArray[np.int64]) -> Layers:
    error = values[-1]
    error[np.arange(len(labels)), labels] -= 1
    found: Layers = []
    for index in reversed(range(len(layers))):
        found.insert(0, np.vstack([values[index].T @ error, error.sum(axis=0)]))
        if index:
            error = error @ layers[index][:-1].T * (values[index] > 0)
    return found


def train(inputs: Floats, labels: NDArray[np.int64], epochs: int) -> Layers:
    """Adam with decoupled decay, at a rate that falls along a cosine."""
    random = np.random.default_rng(SEED)
    sizes = pairwise([inputs.shape[1], *HIDDEN, len(ALPHABET)])
    layers = [random.normal(0, math.sqrt(2 / a), (a + 1, b)).astype(np.float32) for a, b in sizes]
    means, squares = ([np.zeros_like(layer) for layer in layers] for _ in range(2))
    centre = inputs.mean(axis=0)
    batches = len(labels) // BATCH
    for epoch in range(epochs):
        for index, rows in enumerate(np.array_split(random.permutation(len(labels)), batches)):
            step = epoch * batches + index
            rate = RATE * min(step / 300, 1) * (1 + math.cos(math.pi * step / (epochs * batches))) / 2
            slopes = gradients(layers, forward(layers, inputs[rows] - centre, random), labels[rows])
            for layer, slope, mean, square in zip(layers, slopes, means, squares, strict=True):
                slope += 1e-9
                mean += 0.1 * (slope - mean)
                square += 0.01 * (slope * slope - square)
                layer -= rate * (mean / (np.sqrt(square) + 1e-4) + DECAY * layer)
    layers[0][-1] -= centre @ layers[0][:-1]
    return layers


def packed(layers: Layers, sampler: Sampler) -> bytes:
    """The count of classes; each one's code point and metrics; each layer's sizes, scales, biases and weights."""
    out = struct.pack("<I", len(ALPHABET))
    for index, letter in enumerate(ALPHABET):
        out += struct.pack("<I6f", ord(letter), *(metrics(sampler, letter) if index else [0, 1, 1, 1, 0.07, 0.07]))
    for layer in layers:
        weights, scales = layer[:-1], abs(layer[:-1]).max(axis=0) / 127
        out += struct.pack("<2I", *weights.shape) + scales.astype("<f4").tobytes() + layer[-1].astype("<f4").tobytes()
        out += np.round(weights / scales).astype(np.int8).tobytes()
    return out


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--thousands", type=int, default=300, help="how many thousand samples to draw")
    parser.add_argument("--epochs", type=int, default=12)
    parser.add_argument("--output", type=Path, default=OUTPUT)
    arguments = parser.parse_args()
    sampler = Sampler(SEED)
    inputs, labels = zip(*(sampler.batch(250) for _ in range(4 * arguments.thousands)), strict=True)
    layers = train(np.concatenate(inputs), np.concatenate(labels), arguments.epochs)
    arguments.output.write_bytes(packed(layers, sampler))
    fresh, truth = sampler.batch(3000)
    right = forward(layers, fresh)[-1].argmax(axis=1) == truth
    print(f"{right.mean():.1%} of fresh samples are right by shape alone")


if __name__ == "__main__":
    main()
