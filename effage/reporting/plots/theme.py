"""The colours of plots and of the window. The hues are Okabe and Ito's, which colour-blind readers can tell apart."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Theme:
    dark: bool
    paper: str
    ink: str
    faint: str
    grid: str
    hues: tuple[str, ...]

    def hue(self, index: int) -> str:
        return self.hues[index % len(self.hues)]

    def word_colour(self, rank: int, count: int, *, stress: bool = False) -> str:
        """A colour for the `rank`th of `count` ordered words. Dark text reads well on all.

        They run from warm to cool, as from a short life to a long one; for a `stress`, the other way.
        """
        position = (count - 1 - rank if stress else rank) / max(count - 1, 1) * (len(_RAMP) - 1)
        below = min(int(position), len(_RAMP) - 2)
        return mix(_RAMP[below], _RAMP[below + 1], position - below)


_RAMP = ("#e8834a", "#f2c14e", "#7fcdbb", "#5a9fe0")


def mix(one: str, other: str, share: float) -> str:
    """`share` of the way from one colour to the other."""
    channels = ((int(one[at : at + 2], 16), int(other[at : at + 2], 16)) for at in (1, 3, 5))
    return "#" + "".join(f"{round(a + (b - a) * share):02x}" for a, b in channels)


LIGHT = Theme(
    False,
    "#ffffff",
    "#1f2933",
    "#5f6b78",
    "#e4e8ec",
    ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"),
)
DARK = Theme(
    True, "#22272e", "#e3e8ee", "#a0abb8", "#373e47", ("#56b4e9", "#f0883e", "#2fc49a", "#e090bd", "#f0e442", "#a99bff")
)
