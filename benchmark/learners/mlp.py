"""A multilayer perceptron. It is trained in torch but predicts in NumPy, so scoring needs no torch.

`mlp_training.py` trains the network of `mlp_torch.py`, and `mlp_network.py` is the fitted one.
"""

from benchmark.learners.learner import Learner, Range, Sample
from benchmark.learners.mlp_network import MlpParameters, Network


def fit_mlp(train: Sample, held: Sample, parameters: MlpParameters, seed: int) -> Network:
    # Imported here, since it loads torch, which takes seconds.
    from benchmark.learners.mlp_training import train_network

    return train_network(train, held, parameters, seed)


MLP = Learner(
    name="mlp",
    short_title="neural network",
    title="multilayer perceptron (PyTorch)",
    parameters=MlpParameters,
    fit=fit_mlp,
    saved_as={"network": Network},
    space={
        "depth": Range(low=1, high=4),
        "width": Range(low=32, high=256, log=True),
        "dropout": Range(low=0.0, high=0.5),
        "learning_rate": Range(low=0.001, high=0.05, log=True),
        "weight_decay": Range(low=0.001, high=1.0, log=True),
        "embedding": Range(choices=[0, 4]),
        "heads": Range(choices=[1, 4]),
    },
    library="torch",
    effort=1.5,
    non_linear=True,
)
