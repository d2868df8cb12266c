"""Telling an answer that knows the public inputs by heart from one that is now and then wrong.

Public and private inputs are drawn alike, so an honest answer is as likely to miss the one as the
other. Private inputs count only when Fisher's exact test puts that beyond doubt. Otherwise a rare
mistake would cost marks on one seed and not on the next.
"""

import math
from collections.abc import Callable

from .guard import TOO_SLOW
from .trials import Attempt, Examiner, Trial

BEYOND_DOUBT = 1e-5
_MOST_ROUNDS = 8


def learnt_by_heart(
    examiner: Examiner, public: Attempt, seed: str, is_good: Callable[[str, Trial], bool]
) -> Attempt:
    """The private trials of the families that it misses, if it does far worse than in public."""
    places = {family.name: at for at, family in enumerate(examiner.question.families)}
    private: Attempt = {name: [] for name in public}

    def verdicts(found: Attempt, names: list[str]) -> list[bool]:
        return [is_good(name, trial) for name in names for trial in found[name]]

    def is_worse(*names: str) -> bool:
        hidden = verdicts(private, [*names])
        return not all(hidden) and _fisher(verdicts(public, [*names]), hidden) < BEYOND_DOUBT

    for turn in range(_MOST_ROUNDS if seed else 0):
        fresh = {n: examiner.further(places[n], f"{seed} {turn}" if turn else seed) for n in public}
        missed = [name for name in fresh if not all(verdicts(fresh, [name]))]
        for name, trials in fresh.items():
            # Running out of time ends a family, so it stands for the inputs that were left.
            private[name] += trials * (3 if trials[0].outcome.problem == TOO_SLOW else 1)
        if not missed:
            break
        if is_worse(*public) or any(map(is_worse, missed)):
            return {name: private[name] for name in missed}
    return {}


def _fisher(public: list[bool], private: list[bool]) -> float:
    """The chance that at least so many of all the misses fall on the private inputs."""
    misses = public.count(False) + private.count(False)
    ways = sum(
        math.comb(len(private), hidden) * math.comb(len(public), misses - hidden)
        for hidden in range(private.count(False), misses + 1)
    )
    return ways / math.comb(len(public) + len(private), misses)


def is_right_throughout(examiner: Examiner, seed: str) -> bool:
    """Whether an answer would get full marks as it stands."""
    found: Attempt = {}
    for at, family in enumerate(examiner.question.families):
        found[family.name] = examiner.public(at)
        if not all(trial.right for trial in found[family.name]):
            return False
    return not learnt_by_heart(examiner, found, seed, lambda _, trial: trial.right)
