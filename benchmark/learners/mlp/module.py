"""The network as torch trains it.

All its random numbers come from a NumPy generator. That keeps the seed private to one fit, where
`nn.Linear` and `nn.Dropout` would draw from torch's global one. On a CPU it is also quicker.
"""

import numpy as np
import torch
from torch import Tensor, nn

from benchmark.arrays import Floats
from benchmark.learners.encoding import Encoder
from benchmark.learners.mlp.network import Network
from benchmark.learners.mlp.parameters import MlpParameters


class Layer(nn.Module):
    """A linear layer. Its weight has a row for each input and a column for each unit."""

    def __init__(
        self, inputs: int, units: int, random: np.random.Generator, bias: float = 0
    ) -> None:
        super().__init__()
        weight = random.uniform(-1, 1, (inputs, units)) / np.sqrt(inputs)
        self.weight = _parameter(weight)
        self.bias = _parameter(np.full(units, bias))

    def forward(self, rows: Tensor) -> Tensor:
        return torch.addmm(self.bias, rows, self.weight)


class OutputLayer(Layer):
    """A unit for each head, which sees only that head's hidden values."""

    def forward(self, rows: Tensor) -> Tensor:
        """From (rows, heads, width) to (rows, heads)."""
        return (rows * self.weight.T).sum(dim=2) + self.bias


class Dropout(nn.Module):
    """`nn.Dropout`, with the fit's own generator."""

    def __init__(self, share: float, random: np.random.Generator) -> None:
        super().__init__()
        self.share = share
        self.random = random

    def forward(self, hidden: Tensor) -> Tensor:
        if not self.training or self.share == 0:
            return hidden
        is_kept = self.random.random(hidden.shape, np.float32) >= self.share
        scale_of_kept = np.float32(1 / (1 - self.share))
        return hidden * torch.from_numpy(is_kept * scale_of_kept)


class Perceptron(nn.Module):
    """Hidden layers, shared by one or more heads that each give the log-odds of insolvency."""

    def __init__(
        self,
        inputs: int,
        parameters: MlpParameters,
        failure_rate: float,
        random: np.random.Generator,
    ) -> None:
        super().__init__()
        self.heads = parameters.heads
        if self.heads > 1:
            # Random signs make the heads differ from the start.
            self.scales = _parameter(random.choice([-1.0, 1.0], (self.heads, inputs)))
        else:
            self.register_buffer("scales", torch.ones(1, inputs))

        self.hidden_layers = nn.ModuleList([Layer(inputs, parameters.width, random)])
        for _ in range(parameters.depth - 1):
            self.hidden_layers.append(Layer(parameters.width, parameters.width, random))
        self.dropout = Dropout(parameters.dropout, random)

        # Starting at the failure rate spares the first steps from learning that failures are rare.
        base_log_odds = np.log(failure_rate / (1 - failure_rate))
        self.output_layer = OutputLayer(parameters.width, self.heads, random, bias=base_log_odds)

    def forward(self, rows: Tensor) -> Tensor:
        """The log-odds for each row and head."""
        hidden = rows
        if self.heads > 1:
            # Each head's scaled copy of a row passes through the hidden layers as a row of its own.
            copies = rows.unsqueeze(1) * self.scales
            hidden = copies.flatten(0, 1)

        for layer in self.hidden_layers:
            hidden = self.dropout(layer(hidden).relu_())
        return self.output_layer(hidden.view(len(rows), self.heads, -1))

    def as_network(self, encoder: Encoder, embedding: int) -> Network:
        """A NumPy copy of the present weights, which further training leaves as it is."""
        layers = [*self.hidden_layers, self.output_layer]
        return Network(
            encoder,
            embedding,
            scales=_copied(self.scales),
            weights=[_copied(layer.weight) for layer in layers],
            biases=[_copied(layer.bias) for layer in layers],
        )


def _parameter(values: Floats) -> nn.Parameter:
    return nn.Parameter(torch.tensor(values, dtype=torch.float32))


def _copied(tensor: Tensor) -> Floats:
    return tensor.detach().numpy().copy()
