"""The training loop: mini-batches, a one-cycle learning rate, and early stopping."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
import torch
from numpy.typing import ArrayLike
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits

from benchmark.arrays import Floats
from benchmark.learners.encoding import Encoder
from benchmark.learners.learner import Sample
from benchmark.learners.mlp_network import MlpParameters, Network, network_inputs
from benchmark.learners.mlp_torch import AdamW, Perceptron

_MOST_HELD_ROWS = 20_000
_BATCHES_WANTED = 40
_SMALLEST_BATCH = 128
_LARGEST_BATCH = 512
# With the usual number of epochs, the number of steps is kept between these two bounds.
# So a small sample gets more passes than `epochs` says, and a large one fewer.
_USUAL_EPOCHS = 20
_FEWEST_STEPS = 150
_MOST_STEPS = 1500
# The learning rate as a share of its peak, at these shares of the training.
_CYCLE_PROGRESS = (0, 0.2, 1)
_CYCLE_SHARE_OF_PEAK = (0.05, 1, 0.01)


@dataclass(frozen=True)
class Rows:
    """A sample as tensors, ready for the network."""

    inputs: Tensor
    labels: Tensor
    weights: Tensor

    @classmethod
    def of(cls, sample: Sample, encoder: Encoder, embedding: int) -> "Rows":
        inputs = network_inputs(sample.X, encoder, embedding)
        weights = np.ones(len(inputs)) if sample.weight is None else sample.weight
        return cls(_tensor(inputs), _tensor(sample.y), _tensor(weights))

    def shuffled_batches(self, count: int, random: np.random.Generator) -> Iterator["Rows"]:
        # A DataLoader would fetch the rows one by one, which takes longer than the step itself.
        order = torch.from_numpy(random.permutation(len(self.labels)))
        columns = (self.inputs, self.labels, self.weights)
        pieces = [column.index_select(0, order).tensor_split(count) for column in columns]
        return map(Rows, *pieces)


def train_network(train: Sample, held: Sample, parameters: MlpParameters, seed: int) -> Network:
    """The network as it was after the epoch with the lowest loss on the held-out rows."""
    random = np.random.default_rng(seed)
    encoder = Encoder.fit(train, normalise=True)
    held = held.take(random.permutation(len(held.y))[:_MOST_HELD_ROWS])
    training_rows = Rows.of(train, encoder, parameters.embedding)
    held_rows = Rows.of(held, encoder, parameters.embedding)

    with _one_thread(), torch.inference_mode():
        failure_rate = float(np.average(train.y, weights=train.weight))
        network = Perceptron(training_rows.inputs.shape[1], parameters, failure_rate, random)
        optimiser = AdamW(network.values.flat, parameters.weight_decay)

        best_values = network.values.flat.clone()
        best_loss = math.inf
        best_epoch = 0
        for epoch, learning_rates in enumerate(_schedule(len(train.y), parameters)):
            batches = training_rows.shuffled_batches(len(learning_rates), random)
            for batch, learning_rate in zip(batches, learning_rates, strict=True):
                network.find_gradient(batch.inputs, batch.labels, batch.weights)
                optimiser.step(network.gradient.flat, float(learning_rate))

            loss = _held_out_loss(network, held_rows)
            if loss < best_loss:
                best_values = network.values.flat.clone()
                best_loss = loss
                best_epoch = epoch
            elif epoch - best_epoch >= parameters.patience:
                break
        network.values.flat.copy_(best_values)
        return network.as_network(encoder, parameters.embedding)


def _schedule(row_count: int, parameters: MlpParameters) -> Floats:
    """The learning rate of each step, with a row for each epoch and a column for each batch."""
    batch_size = int(np.clip(row_count // _BATCHES_WANTED, _SMALLEST_BATCH, _LARGEST_BATCH))
    batches = math.ceil(row_count / batch_size)

    usual_steps = np.clip(_USUAL_EPOCHS * batches, _FEWEST_STEPS, _MOST_STEPS)
    steps = usual_steps * parameters.epochs / _USUAL_EPOCHS
    epochs = max(1, round(steps / batches))

    progress = np.linspace(0, 1, epochs * batches)
    share_of_peak = np.interp(progress, _CYCLE_PROGRESS, _CYCLE_SHARE_OF_PEAK)
    return parameters.learning_rate * share_of_peak.reshape(epochs, batches)


def _held_out_loss(network: Perceptron, rows: Rows) -> float:
    """The loss of the heads' mean, which is what the fitted network predicts."""
    log_odds = network.log_odds(rows.inputs).mean(dim=1)
    return float(binary_cross_entropy_with_logits(log_odds, rows.labels, rows.weights))


@contextmanager
def _one_thread() -> Iterator[None]:
    """Fits run side by side, and the result must not depend on the number of cores."""
    threads_before = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        yield
    finally:
        torch.set_num_threads(threads_before)


def _tensor(values: ArrayLike) -> Tensor:
    return torch.from_numpy(np.ascontiguousarray(values, np.float32))
