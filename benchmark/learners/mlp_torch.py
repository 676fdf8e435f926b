"""The network as torch trains it.

Its gradient is written out, and a test holds it to autograd's. On batches of a hundred firms,
autograd and `nn.Module` take longer than the arithmetic itself.

All its random numbers come from a NumPy generator. That keeps the seed private to one fit, where
`nn.Linear` and `nn.Dropout` would draw from torch's global one.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor
from torch.optim.adamw import adamw

from benchmark.arrays import Floats
from benchmark.learners.encoding import Encoder
from benchmark.learners.mlp_network import MlpParameters, Network


class Parts(NamedTuple):
    """Views into one flat tensor, so that the optimiser can update them all at once."""

    flat: Tensor
    # For each layer, the output layer last: a row for each input and a column for each unit.
    weights: list[Tensor]
    biases: list[Tensor]
    # A row for each head. Empty with one head, which scales nothing.
    scales: Tensor

    @classmethod
    def of(cls, weights: list[Floats], biases: list[Floats], scales: Floats) -> "Parts":
        arrays = [*weights, *biases, scales]
        flat = torch.tensor(
            np.concatenate([array.ravel() for array in arrays]), dtype=torch.float32
        )
        pieces = flat.split([array.size for array in arrays])
        views = [piece.view(array.shape) for piece, array in zip(pieces, arrays, strict=True)]
        return cls(flat, views[: len(weights)], views[len(weights) : -1], views[-1])


class Perceptron:
    """Hidden layers, shared by one or more heads that each give the log-odds of insolvency."""

    def __init__(
        self,
        inputs: int,
        parameters: MlpParameters,
        failure_rate: float,
        random: np.random.Generator,
    ) -> None:
        self._heads = parameters.heads
        self._dropout = parameters.dropout
        self._random = random

        scales = np.empty((0, inputs))
        if self._heads > 1:
            # Random signs make the heads differ from the start.
            scales = random.choice([-1.0, 1.0], (self._heads, inputs))
        sizes = [inputs, *[parameters.width] * parameters.depth, self._heads]
        weights = [random.uniform(-1, 1, shape) / np.sqrt(shape[0]) for shape in pairwise(sizes)]
        biases: list[Floats] = [np.zeros(size) for size in sizes[1:]]
        # Starting at the failure rate spares the first steps from learning that failures are rare.
        biases[-1] += np.log(failure_rate / (1 - failure_rate))

        self.values = Parts.of(weights, biases, scales)
        # Of the same shapes. `find_gradient` fills it.
        self.gradient = Parts.of(weights, biases, scales)

    def log_odds(self, rows: Tensor) -> Tensor:
        """For each row and head, without dropout."""
        return self._output(self._layers(rows, dropout=0)[-1])

    def find_gradient(self, rows: Tensor, labels: Tensor, weights: Tensor) -> None:
        """Of the mean log loss. Each head is held to the labels by itself, so the heads differ."""
        values = self.values
        gradient = self.gradient
        layers = self._layers(rows, self._dropout)

        residuals = self._output(layers[-1]).sigmoid_().sub_(labels[:, None])
        residuals *= weights[:, None] / residuals.numel()
        torch.sum(residuals, dim=0, out=gradient.biases[-1])
        last_hidden = layers[-1].view(len(rows), self._heads, -1)
        gradient.weights[-1].copy_((last_hidden * residuals[:, :, None]).sum(dim=0).T)

        # How the loss changes with each value of a layer, from the last hidden one backwards.
        slopes = (residuals[:, :, None] * values.weights[-1].T).flatten(0, 1)
        for layer in reversed(range(len(layers) - 1)):
            # A unit that was dropped, or that the ReLU cut off, is 0 and passes nothing back.
            slopes *= layers[layer + 1].sign()
            slopes /= 1 - self._dropout
            torch.sum(slopes, dim=0, out=gradient.biases[layer])
            torch.mm(layers[layer].T, slopes, out=gradient.weights[layer])
            if layer > 0 or self._heads > 1:
                slopes = slopes @ values.weights[layer].T
        if self._heads > 1:
            by_head = slopes.view(len(rows), self._heads, -1)
            torch.sum(by_head * rows[:, None], dim=0, out=gradient.scales)

    def _layers(self, rows: Tensor, dropout: float) -> list[Tensor]:
        """The inputs, and then the values of each hidden layer."""
        if self._heads > 1:
            # Each head's scaled copy of a row passes through the hidden layers as a row of its own.
            rows = (rows[:, None] * self.values.scales).flatten(0, 1)
        layers = [rows]
        for weight, bias in zip(self.values.weights[:-1], self.values.biases, strict=False):
            hidden = torch.addmm(bias, layers[-1], weight).relu_()
            if dropout:
                is_kept = self._random.random(hidden.shape, np.float32) >= dropout
                hidden *= torch.from_numpy(is_kept * np.float32(1 / (1 - dropout)))
            layers.append(hidden)
        return layers

    def _output(self, hidden: Tensor) -> Tensor:
        """Each head's unit sees only that head's hidden values."""
        by_head = hidden.view(-1, self._heads, hidden.shape[1])
        return (by_head * self.values.weights[-1].T).sum(dim=2) + self.values.biases[-1]

    def as_network(self, encoder: Encoder, embedding: int) -> Network:
        scales = self.values.scales.numpy().copy()
        if self._heads == 1:
            scales = np.ones((1, scales.shape[1]), np.float32)
        return Network(
            encoder,
            embedding,
            scales,
            weights=[weight.numpy().copy() for weight in self.values.weights],
            biases=[bias.numpy().copy() for bias in self.values.biases],
        )


class AdamW:
    """The update of `torch.optim.AdamW`, through its functional form.

    The optimiser class imports torch's compiler, which would cost each worker some seconds.
    """

    def __init__(self, values: Tensor, weight_decay: float) -> None:
        self._values = values
        self._weight_decay = weight_decay
        self._mean_gradient = torch.zeros_like(values)
        self._mean_squared_gradient = torch.zeros_like(values)
        self._steps = torch.zeros(())

    def step(self, gradient: Tensor, learning_rate: float) -> None:
        adamw(
            params=[self._values],
            grads=[gradient],
            exp_avgs=[self._mean_gradient],
            exp_avg_sqs=[self._mean_squared_gradient],
            max_exp_avg_sqs=[],
            state_steps=[self._steps],
            fused=True,
            amsgrad=False,
            maximize=False,
            beta1=0.9,
            beta2=0.99,
            eps=1e-8,
            lr=learning_rate,
            weight_decay=self._weight_decay,
        )
