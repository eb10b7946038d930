"""Which parameters these releases could ever separate, whatever was seen again.

The gradients of the links' chances at a generic point span the estimable directions (Catchpole
and Morgan's derivative matrix, found numerically). Unlike the rank of the Hessian, this does not
mistake an estimate on a boundary for a redundant parameter, so AICc counts it.
"""

from dataclasses import dataclass, replace

import numpy as np

from neflow.recapture.likelihood import TINY, Likelihood, batches
from neflow.recapture.model import RecaptureModel


@dataclass(frozen=True)
class Identifiability:
    rank: int
    identifiable: np.ndarray  # of each parameter


def examine(model: RecaptureModel) -> Identifiability:
    rng = np.random.default_rng(0)  # any generic point gives the same answer
    theta = rng.uniform(-1, 1, len(model.basis)) @ model.basis
    links = model.study.possible_links()
    possible = Likelihood(model, links, theta[None]).again > TINY
    mixtures = []
    for part in batches(model, links, model.size + 10):
        rows = part.stop - part.start
        weights = replace(
            links,
            again=possible * rng.normal(size=(rows, possible.size)),
            never=links.never * rng.normal(size=(rows, *links.never.shape[1:])),
        )
        mixtures.append(Likelihood(model, weights, np.tile(theta, (rows, 1))).gradient)
    _, sizes, directions = np.linalg.svd(np.vstack(mixtures))
    rank = int((sizes > 1e-9 * sizes[0]).sum())
    outside = model.parameter_logits(theta)[1] @ directions[rank:].T
    return Identifiability(rank, np.linalg.norm(outside, axis=1) < 1e-5)
