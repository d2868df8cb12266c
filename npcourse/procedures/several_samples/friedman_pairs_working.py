"""The comparisons after Friedman's test, by hand."""

from dataclasses import dataclass

import numpy as np

from npcourse.display.text import number
from npcourse.display.working import Formula, Step, Table, Working
from npcourse.inputs.blocks import Blocks
from npcourse.nulls.distribution import NullDistribution
from npcourse.procedures.several_samples.dunn import PairwiseComparisons
from npcourse.procedures.several_samples.dunn_working import closing_steps, pair_labels, written
from npcourse.procedures.several_samples.trend_working import block_ranks_step


@dataclass(frozen=True, eq=False, repr=False)
class FriedmanPairs(PairwiseComparisons):
    """The comparisons after Friedman's test: their ``table``, and the ``steps()`` to it."""

    _blocks: Blocks
    _null: NullDistribution

    name = "Comparisons after Friedman's test"

    @property
    def method(self) -> str:
        return self._null.method

    def steps(self) -> Working:
        """Show the calculation as one would do it on paper, for these data."""
        pairs, ranks = self._pairs, self._blocks.ranks()
        k = ranks.shape[1]
        claims = Formula(
            "H₀: the treatments are interchangeable within each block.",
            "H₁: one of the two tends to have the higher rank in its block.",
        )
        omitted = f"Left out for missing values: {self.n_omitted:,}." if self.n_omitted else ""
        columns = {
            "comparison": pair_labels(self._samples, pairs),
            "D": pairs.difference,
            "z": pairs.z,
            "two-sided p": written(pairs.unadjusted),
        }
        squares = number(np.square(ranks - (k + 1) / 2).sum())
        comparison = Step(
            "Compare the rank sums two at a time",
            "Their difference D has mean 0 when each block is reordered at random.",
            Formula(
                f"Var(D) = 2Σ(rank − (k + 1)/2)²/(k − 1) = 2 × {squares}/{k - 1} "
                f"= {number(pairs.variance)}",
                "z = D/√Var(D)" if pairs.variance else "Every block is tied, so z is taken as 0.",
            ),
            f"Null distribution of D: {self._null.description}.",
            Table(columns),
        )
        shift = "The shift is the Hodges-Lehmann centre of the differences within the blocks."
        steps = [
            Step("State the hypotheses for each pair of treatments", claims, omitted),
            block_ranks_step(self._blocks, ranks),
            comparison,
            *closing_steps(self._samples, pairs, self.adjust, shift),
        ]
        return Working(self.name, steps)
