"""A multilayer perceptron, trained in torch. It predicts in NumPy, so a saved one needs no torch."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from pydantic import Field

from benchmark.arrays import Floats
from benchmark.learners.encoding import Encoder
from benchmark.learners.learner import Learner, Sample
from benchmark.settings import Settings

_CHUNK = 4096
_MOST_HELD_ROWS = 20_000
# Small samples need more passes to get this many steps, and large ones fewer.
_FEWEST_STEPS, _MOST_STEPS = 150, 1500


class MlpParameters(Settings):
    depth: int = Field(2, ge=1, le=8, description="Hidden layers.")
    width: int = Field(64, ge=2, le=2048, description="Units in each.")
    dropout: float = Field(0.1, ge=0, lt=1, description="Share of units dropped in training.")
    learning_rate: float = Field(0.01, gt=0, le=1, description="The peak of a one-cycle schedule.")
    weight_decay: float = Field(0.1, ge=0, description="AdamW's decay.")
    epochs: int = Field(
        20,
        ge=1,
        description="Passes over the data, adjusted for very small and very large samples.",
    )
    patience: int = Field(
        8, ge=1, description="Stop after this many passes without a lower held-out loss."
    )
    embedding: int = Field(
        0, ge=0, le=32, description="Piecewise-linear pieces added for each number."
    )
    heads: int = Field(
        1, ge=1, le=32, description="Members of an internal ensemble that share the hidden layers."
    )


def _embedded(encoded: Floats, numeric: int, pieces: int) -> Floats:
    """Piecewise-linear encoding, on normal scores."""
    if not pieces:
        return encoded
    edges = np.linspace(-2.5, 2.5, pieces + 1, dtype=np.float32)
    ramps = np.clip((encoded[:, :numeric, None] - edges[:-1]) / (edges[1] - edges[0]), 0, 1) - 0.5
    return np.hstack([encoded, ramps.reshape(len(encoded), -1)])


@dataclass
class Network:
    encoder: Encoder
    embedding: int
    # Each head scales the inputs in its own way (as in TabM) and has its own column in the last layer.
    scales: Floats
    weights: list[Floats]
    biases: list[Floats]

    def log_odds(self, X: Floats) -> Floats:
        result = np.zeros(len(X))
        for start in range(0, len(X), _CHUNK):
            inputs = self.encoder.transform(X[start : start + _CHUNK])
            inputs = _embedded(inputs, len(self.encoder.numeric), self.embedding)
            for head, scale in enumerate(self.scales):
                hidden = inputs * scale
                for weight, bias in zip(self.weights[:-1], self.biases[:-1], strict=True):
                    hidden = np.maximum(hidden @ weight + bias, 0)
                result[start : start + _CHUNK] += (
                    hidden @ self.weights[-1][:, head] + self.biases[-1][head]
                )
        return result / len(self.scales)


def fit_mlp(train: Sample, held: Sample, parameters: MlpParameters, seed: int) -> Network:
    import torch

    threads = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        return _train(train, held, parameters, np.random.default_rng(seed))
    finally:
        torch.set_num_threads(threads)


def _train(
    train: Sample, held: Sample, parameters: MlpParameters, random: np.random.Generator
) -> Network:
    import torch
    from torch.nn.functional import binary_cross_entropy_with_logits as cross_entropy
    from torch.optim.adamw import adamw

    encoder = Encoder.fit(train, normalise=True)

    def tensors(sample: Sample) -> list[Any]:
        X = _embedded(encoder.transform(sample.X), len(encoder.numeric), parameters.embedding)
        weight = np.ones(len(X)) if sample.weight is None else sample.weight
        return [
            torch.from_numpy(np.ascontiguousarray(part, np.float32))
            for part in (X, sample.y, weight)
        ]

    X, y, weight = tensors(train)
    held_X, held_y, held_weight = tensors(
        held.take(random.permutation(len(held.y))[:_MOST_HELD_ROWS])
    )
    heads, sizes = (
        parameters.heads,
        [X.shape[1], *[parameters.width] * parameters.depth, parameters.heads],
    )
    rate = np.average(train.y, weights=train.weight)
    start = [random.choice([-1.0, 1.0], (heads, sizes[0])) if heads > 1 else np.ones((1, sizes[0]))]
    start += [random.uniform(-1, 1, shape) / np.sqrt(shape[0]) for shape in pairwise(sizes)]
    start += [*(np.zeros(size) for size in sizes[1:-1]), np.full(heads, np.log(rate / (1 - rate)))]
    state = [torch.tensor(values, dtype=torch.float32, requires_grad=True) for values in start]
    scales, weights, biases = state[0], state[1 : len(sizes)], state[len(sizes) :]
    learned = state if heads > 1 else state[1:]

    def forward(rows: Any, dropout: float) -> Any:
        hidden = (rows[:, None, :] * scales).flatten(0, 1) if heads > 1 else rows
        for layer, bias in zip(weights[:-1], biases[:-1], strict=True):
            hidden = torch.addmm(bias, hidden, layer).relu_()
            if dropout:
                # NumPy's generator keeps the seed private to this fit, and is quicker than torch's on a CPU.
                kept = random.random(hidden.shape, np.float32) >= dropout
                hidden = hidden * torch.from_numpy(kept * np.float32(1 / (1 - dropout)))
        return (hidden.view(len(rows), heads, -1) * weights[-1].T).sum(2) + biases[-1]

    batch = int(np.clip(len(y) // 40, 128, 512))
    batches = -(-len(y) // batch)
    steps = np.clip(20 * batches, _FEWEST_STEPS, _MOST_STEPS) * parameters.epochs / 20
    epochs = max(1, round(steps / batches))
    schedule = iter(np.interp(np.linspace(0, 1, epochs * batches), [0, 0.2, 1], [0.05, 1, 0.01]))
    # The functional form spares each worker the seconds that the optimiser class spends importing its compiler.
    moments = [[torch.zeros_like(tensor) for tensor in learned] for _ in range(2)]
    counts = [torch.zeros(()) for _ in learned]
    best, best_loss, best_epoch = [tensor.detach().numpy().copy() for tensor in state], np.inf, 0
    for epoch in range(epochs):
        for rows in torch.from_numpy(random.permutation(len(y))).tensor_split(batches):
            output = forward(X[rows], parameters.dropout)
            loss = cross_entropy(output, y[rows, None].expand(-1, heads), weight[rows, None])
            gradients = [gradient.contiguous() for gradient in torch.autograd.grad(loss, learned)]
            with torch.no_grad():
                adamw(
                    learned, gradients, *moments, [], counts, fused=True, amsgrad=False, maximize=False, beta1=0.9,
                    beta2=0.99, eps=1e-8, lr=parameters.learning_rate * float(next(schedule)),
                    weight_decay=parameters.weight_decay,
                )  # fmt: skip
        with torch.no_grad():
            held_loss = float(cross_entropy(forward(held_X, 0).mean(1), held_y, held_weight))
        if held_loss < best_loss:
            best, best_loss, best_epoch = (
                [tensor.detach().numpy().copy() for tensor in state],
                held_loss,
                epoch,
            )
        elif epoch - best_epoch >= parameters.patience:
            break
    return Network(encoder, parameters.embedding, best[0], best[1 : len(sizes)], best[len(sizes) :])


MLP = Learner(
    "mlp",
    "multilayer perceptron (PyTorch)",
    MlpParameters,
    fit_mlp,
    {
        "depth": {"low": 1, "high": 4},
        "width": {"low": 32, "high": 256, "log": True},
        "dropout": {"low": 0.0, "high": 0.5},
        "learning_rate": {"low": 0.001, "high": 0.05, "log": True},
        "weight_decay": {"low": 0.001, "high": 1.0, "log": True},
        "embedding": {"choices": [0, 4]},
        "heads": {"choices": [1, 4]},
    },
    library="torch",
    effort=1.5,
)
