"""Positions for the nodes of a diagram that has none."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np

N = TypeVar("N", bound=Hashable)
Point = tuple[float, float]
GRID = 10
_MOST_FOR_SPRINGS = 150


def arrange(
    nodes: Sequence[N], edges: Iterable[tuple[N, N]], fixed: Mapping[N, Point], spacing: float
) -> dict[N, Point]:
    """`fixed` nodes stay. Each connected group of the rest is laid out alone, and they are packed in rows below."""
    placed = {node: fixed[node] for node in nodes if node in fixed}
    if len(placed) == len(nodes):
        return placed
    import networkx  # slow to import, and most diagrams have their positions

    numbers = {node: number for number, node in enumerate(nodes) if node not in fixed}
    graph = networkx.Graph()
    graph.add_nodes_from(numbers.values())
    graph.add_edges_from((numbers[a], numbers[b]) for a, b in edges if a in numbers and b in numbers)
    groups = [sorted(group) for group in sorted(networkx.connected_components(graph), key=min)]
    shapes = [_shape(networkx, graph.subgraph(group), group) * spacing for group in groups]
    sizes = [shape.max(axis=0) + spacing * np.array([1.4, 1]) for shape in shapes]
    width = max(max(size[0] for size in sizes), np.sqrt(2.5 * sum(size.prod() for size in sizes)))
    left = 0.0
    top = max((y + spacing for _, y in placed.values()), default=0.0)
    tallest = 0.0
    for group, shape, size in zip(groups, shapes, sizes, strict=True):
        if left and left + size[0] > width:
            left = 0.0
            top = top + tallest
            tallest = 0.0
        for number, (x, y) in zip(group, shape, strict=True):
            placed[nodes[number]] = (GRID * round((left + x) / GRID), GRID * round((top + y) / GRID))
        left = left + size[0]
        tallest = max(tallest, size[1])
    return placed


def _shape(networkx: Any, graph: Any, group: list[int]) -> np.ndarray[Any, np.dtype[np.float64]]:
    """Points from (0, 0) on, about 1 apart, with the two furthest apart side by side."""
    if len(group) > _MOST_FOR_SPRINGS:
        layers = networkx.bfs_layers(graph, group[0])
        found = {node: (across, down) for across, layer in enumerate(layers) for down, node in enumerate(sorted(layer))}
        return np.array([found[node] for node in group], dtype=float)
    if len(group) == 1:
        return np.zeros((1, 2))
    found = networkx.kamada_kawai_layout(
        graph, pos=networkx.circular_layout(list(networkx.dfs_preorder_nodes(graph, group[0])))
    )
    points = np.array([found[node] for node in group])
    gaps = np.linalg.norm(points[:, None] - points[None], axis=-1)
    one, other = np.argwhere(gaps > 0.98 * gaps.max())[0]
    cosine, sine = (points[other] - points[one]) / gaps[one, other]
    points = points @ np.array([[cosine, -sine], [sine, cosine]])
    np.fill_diagonal(gaps, np.inf)
    points /= max(np.quantile(gaps.min(axis=1), 0.15), 1e-3)
    return np.asarray((points - points.min(axis=0)) * [1.3, 0.9])
