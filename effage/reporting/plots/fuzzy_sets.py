"""The words that rules are made of, as fuzzy sets on their scale."""

import numpy as np

from effage.factors.model import Factor
from effage.fuzzy.sets import Scale
from effage.reporting.plots.canvas import PlotCanvas
from effage.reporting.plots.options import PlotOptions


def draw_sets(scale: Scale, label: str, options: PlotOptions) -> PlotCanvas:
    canvas = PlotCanvas(options)
    words = scale.words()
    for rank, word in enumerate(words):
        shape = scale.sets[word]
        colour = canvas.theme.word_colour(rank, len(words), stress=isinstance(scale, Factor))
        xs = np.unique(np.clip([*np.linspace(*scale.bounds, 600), *shape.landmarks()], *scale.bounds))
        area = canvas.axes.fill_between(xs, shape.membership(xs), fc=(colour, 0.35), edgecolor=colour, linewidth=1.5)
        canvas.name(area, word)
    canvas.axes.set(xlim=scale.bounds, ylim=(0, 1.05), yticks=[0, 0.5, 1])
    canvas.finish(label, label, "Membership")
    return canvas
