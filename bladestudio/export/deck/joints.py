"""The contact between a shroud's platforms, as linear equations."""

from collections.abc import Iterator

import numpy as np

from bladestudio.export.deck.text import real
from bladestudio.model.mesh import Joints

_TERMS_IN_A_LINE = 3


def joint_cards(joints: Joints | None) -> Iterator[str]:
    """For a whole wheel: the mean displacements of each pair of faces are equal."""
    if joints is None:
        return
    yield "*EQUATION"
    for nodes, normal in zip(joints.nodes, joints.normals, strict=True):
        for direction in [normal] if joints.slides else np.eye(3):
            factors = np.multiply.outer(np.outer([1, -1], joints.weights), direction).ravel()
            # The first term is the one that is eliminated, so it must be large.
            order = np.argsort(-np.abs(factors), kind="stable")[: (np.abs(factors) > 1e-12).sum()]
            terms = [f"{nodes.flat[i // 3] + 1}, {i % 3 + 1}, {real(factors[i])}" for i in order]
            yield str(len(terms))
            for start in range(0, len(terms), _TERMS_IN_A_LINE):
                yield ", ".join(terms[start : start + _TERMS_IN_A_LINE])
