"""Random models, and slow, plain methods that share no code with the package."""

import networkx as nx
import numpy as np
from hypothesis import strategies as st

import lifecycle_graph as lcg

seeds = st.integers(0, 2**32 - 1)


def random_phases(seed, most_phases=3, most_stages=4, density=0.55, spread=1.0):
    """Matrices that chain, perhaps reducible and not square, with one loop for certain."""
    random = np.random.default_rng(seed)
    sizes = random.integers(1, most_stages + 1, random.integers(1, most_phases + 1))
    route = [random.integers(size) for size in sizes]
    phases = []
    for phase, size in enumerate(sizes):
        after = (phase + 1) % len(sizes)
        present = random.random((sizes[after], size)) < density
        present[route[after], route[phase]] = True
        phases.append(present * np.exp(random.normal(0, spread, present.shape)))
    return phases


def model_of(phases):
    return lcg.Model(phases[0]) if len(phases) == 1 else lcg.PeriodicModel(phases)


def product(phases):
    result = np.eye(phases[0].shape[1])
    for matrix in phases:
        result = matrix @ result
    return result


def growth_rate(phases):
    return np.linalg.eigvals(product(phases)).real.max()


def values_by_path(loops):
    return {loop.path: loop.characteristic_elasticity for loop in loops}


def rebuilt(result, loops):
    """Each phase's elasticities, added up from the loops' public fields."""
    matrices = [np.zeros_like(phase.elasticity) for phase in result.phases]
    for loop in loops:
        for step, ((phase, tail), (_, head)) in enumerate(loop.arcs):
            sign = -1 if step in loop.against else 1
            matrices[phase][head, tail] += sign * loop.characteristic_elasticity
    return matrices


def rebuild_error(result, loops):
    pairs = zip(rebuilt(result, loops), result.phases, strict=True)
    return max(abs(matrix - phase.elasticity).max() for matrix, phase in pairs)


def networkx_cycles(result):
    graph = nx.DiGraph((a, b) for a, b, e in result.graph.edges(data="elasticity") if e > 0)
    cycles = nx.simple_cycles(graph)
    return {tuple(c[c.index(min(c)) :] + c[: c.index(min(c))]) for c in cycles}


def table(path):
    """The numbers of a labelled CSV."""
    return np.array([line.split(",")[1:] for line in path.read_text().splitlines()[1:]], float)
