"""Edits to a factor that has levels. Its shares always sum to 1 afterwards."""

import math
from collections.abc import Sequence

from effage.base.problems import InputError
from effage.base.spec import changed
from effage.base.units import format_number
from effage.factors.model import Factor
from effage.laws.model import AnyQuantity, Conditional, Discrete


def shares_of(factor: Factor) -> dict[str, float] | None:
    """The chance of each level, or None if that depends on something."""
    law = factor.value
    if isinstance(law, str):
        return {level: float(level == law) for level in factor.levels or ()}
    if not isinstance(law, Discrete) or any(isinstance(chance, str) for chance in law.probabilities):
        return None
    pairs = list(zip(law.values, law.probabilities, strict=False))
    return {level: sum(float(chance) for one, chance in pairs if one == level) for level in factor.levels or ()}


def law_of(shares: dict[str, float]) -> Discrete:
    return Discrete(values=tuple(shares), probabilities=tuple(shares.values()))


def with_even_levels(factor: Factor, levels: Sequence[str]) -> Factor:
    return changed(Factor.categorical(levels), changes=factor.changes, assumed=True)


def with_level(factor: Factor, level: str) -> Factor:
    """Even shares stay even. Shares that were given stay as they are, and the new level has none yet."""
    levels = (*(factor.levels or ()), level)
    shares = shares_of(factor)
    if shares is None:
        return changed(factor, levels=levels)
    is_even = all(math.isclose(share, 1 / len(shares)) for share in shares.values())
    law = law_of(dict.fromkeys(levels, 1 / len(levels)) if is_even else shares | {level: 0.0})
    return changed(factor, levels=levels, value=law)


def with_share(factor: Factor, level: str, share: float) -> Factor:
    """The levels after it make up the rest, so that shares can be given in order. For the last, all the others do."""
    if not 0 <= share <= 1:
        raise InputError(f"a share is from 0% to 100%, got {format_number(100 * share)}%")
    shares = shares_of(factor) or dict.fromkeys(factor.levels or (), 0.0)
    levels = list(shares)
    before = levels[: levels.index(level)]
    after = levels[levels.index(level) + 1 :]
    rest = 1 - share - sum(shares[one] for one in before)
    if not after or rest < -1e-9:
        after = [*before, *after]
        rest = 1 - share
    if not after and share != 1:
        raise InputError("the only kind has a share of 100%")
    new = shares | _scaled_to({one: shares[one] for one in after}, max(rest, 0.0)) | {level: share}
    return changed(factor, value=law_of(new))


def with_odds_times(chances: dict[str, float], name: str, factor: float) -> dict[str, float]:
    """With the odds of one against all the others multiplied."""
    return _scaled_to({one: chance * (factor if one == name else 1) for one, chance in chances.items()}, 1)


def _scaled_to(shares: dict[str, float], total: float) -> dict[str, float]:
    old = sum(shares.values())
    return {level: round(total * (share / old if old else 1 / len(shares)), 12) for level, share in shares.items()}


def without_level(factor: Factor, level: str) -> Factor:
    """Its value and nominal value no longer name the level, whose share goes to the others. `levels` is left alone."""
    others = [one for one in factor.levels or () if one != level]

    def rid(quantity: AnyQuantity) -> AnyQuantity:
        if isinstance(quantity, Conditional):
            return changed(quantity, cases=tuple(changed(case, then=rid(case.then)) for case in quantity.cases))
        if not isinstance(quantity, Discrete):
            return others[0] if quantity == level else quantity
        if shares := shares_of(changed(factor, value=quantity, levels=others)):
            return law_of(_scaled_to(shares, 1))
        return changed(quantity, values=tuple(others[0] if one == level else one for one in quantity.values))

    if not others:
        raise InputError("a factor needs at least one level; delete the factor instead")
    return changed(factor, value=rid(factor.value), nominal=None if factor.nominal == level else factor.nominal)
