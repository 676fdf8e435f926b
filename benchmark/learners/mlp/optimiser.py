"""AdamW, without the start-up cost of torch's own class."""

from collections.abc import Iterable

import torch
from torch import Tensor
from torch.optim.adamw import adamw


class AdamW:
    """The update of `torch.optim.AdamW`, through its functional form.

    The optimiser class imports torch's compiler, which would cost each worker some seconds.
    """

    def __init__(self, parameters: Iterable[Tensor], weight_decay: float) -> None:
        self.parameters = list(parameters)
        self.weight_decay = weight_decay
        self.mean_gradients = [torch.zeros_like(tensor) for tensor in self.parameters]
        self.mean_squared_gradients = [torch.zeros_like(tensor) for tensor in self.parameters]
        self.step_counts = [torch.zeros(()) for _ in self.parameters]

    def step(self, loss: Tensor, learning_rate: float) -> None:
        """Move the parameters one step toward a lower loss."""
        gradients = torch.autograd.grad(loss, self.parameters)
        # The fused update reads each gradient in the order in which it lies in memory.
        contiguous_gradients = [gradient.contiguous() for gradient in gradients]
        with torch.no_grad():
            adamw(
                params=self.parameters,
                grads=contiguous_gradients,
                exp_avgs=self.mean_gradients,
                exp_avg_sqs=self.mean_squared_gradients,
                max_exp_avg_sqs=[],
                state_steps=self.step_counts,
                fused=True,
                amsgrad=False,
                maximize=False,
                beta1=0.9,
                beta2=0.99,
                eps=1e-8,
                lr=learning_rate,
                weight_decay=self.weight_decay,
            )
