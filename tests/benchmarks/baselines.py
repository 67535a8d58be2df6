"""The plain ways of doing the same work, which the benchmark times and checks against."""

import mpmath
import networkx as nx
import numpy as np
import scipy.linalg


def loops_by_determinants(matrix):
    """scipy.linalg.eig, networkx.simple_cycles and a determinant for each loop."""
    graph = nx.DiGraph(matrix.T)
    best = None
    for stages in map(sorted, nx.strongly_connected_components(graph)):
        block = matrix[np.ix_(stages, stages)]
        roots, left, right = scipy.linalg.eig(block, left=True)
        top = roots.real.argmax()
        if best is None or roots[top].real > best[0]:
            best = roots[top].real, stages, block, abs(left[:, top]), abs(right[:, top])
    root, stages, block, v, w = best
    flow = block * np.outer(v, w) / (root * v @ w)
    chances = flow / flow.sum(axis=0)
    rest = np.eye(len(block)) - chances

    def minor(removed):
        kept = [stage for stage in range(len(block)) if stage not in removed]
        return np.linalg.det(rest[np.ix_(kept, kept)])

    scale = sum(minor([stage]) for stage in range(len(block)))
    values = {}
    for cycle in nx.simple_cycles(nx.DiGraph(block.T)):
        product = chances[cycle[1:] + cycle[:1], cycle].prod()
        first = cycle.index(min(cycle))
        path = tuple(stages[stage] for stage in cycle[first:] + cycle[:first])
        values[path] = product * minor(cycle) / scale
    return values


def stochastic_elasticity_by_steps(matrices, years):
    """One step an iteration, forward and then backward."""
    size = len(matrices[0])
    w = np.full((len(years) + 1, size), 1 / size)
    for step, year in enumerate(years):
        projected = matrices[year] @ w[step]
        w[step + 1] = projected / projected.sum()
    v, total = np.ones(size), np.zeros((size, size))
    for step in range(len(years) - 1, -1, -1):
        matrix = matrices[years[step]]
        earlier = v @ matrix
        total += matrix * np.outer(v, w[step]) / (earlier @ w[step])
        v = earlier / earlier.sum()
    return total / len(years)


def elasticities_to_60_digits(matrix):
    """The referee, where two double-precision answers disagree."""
    with mpmath.workdps(60):
        roots, left, right = mpmath.eig(mpmath.matrix(matrix.tolist()), left=True)
        top = max(range(len(matrix)), key=lambda index: roots[index].real)
        shares = np.outer(list(left[top, :]), list(right[:, top])) * matrix
        return np.array(shares / shares.sum(), dtype=complex).real
