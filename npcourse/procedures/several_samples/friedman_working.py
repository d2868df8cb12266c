"""Friedman's test by hand."""

import math

import numpy as np

from npcourse.display.text import counted, number
from npcourse.display.working import Formula, Step, Table
from npcourse.inputs.blocks import Blocks
from npcourse.inputs.samples import as_written
from npcourse.procedures.explanation import Explanation
from npcourse.procedures.several_samples.shared_working import (
    added,
    chi_square_note,
    tie_correction_parts,
)
from npcourse.result import Effect, Hypotheses, Result


class Friedman(Explanation[Blocks]):
    name = "Friedman test"
    statistic = "Q", "spread of the treatments' rank sums"
    hypotheses = Hypotheses(
        "the treatments are interchangeable within each block",
        "some treatments tend to give larger values than others",
    )

    def effect(self, result: Result) -> Effect:
        b, k = self.data.values.shape
        return Effect("Kendall's W", result.statistic / (b * (k - 1)))

    def steps(self, result: Result) -> list[Step]:
        blocks, tie_correction = self.data, self.options.tie_correction
        ranks = blocks.ranks()
        (b, k), sums = ranks.shape, ranks.sum(axis=0)
        expected, most = b * (k + 1) / 2, b * (k**3 - k)
        squares = float(np.square(sums - expected).sum())
        plain = 12 * squares / (b * k * (k + 1))
        # A set of t ties takes (t³ − t)/12 from the ranks' sum of squares.
        ties = most - 12 * float(np.square(ranks - (k + 1) / 2).sum())

        values = as_written(blocks.values, blocks.categories)
        names = ("block", list(map(str, blocks.names)))
        terms = added([f"({number(total)} − {number(expected)})²" for total in sums])
        orderings = f"number of orderings = (k!)^b = ({k}!)^{b}"
        if b * math.lgamma(k + 1) < 690:
            orderings += f" = {number(math.factorial(k) ** b)}"
        return [
            Step(
                "Set out the data",
                f"There are k = {k} treatments, each seen in b = {counted(b, 'block')}.",
                Table([names, *zip(blocks.treatments, values.T, strict=True)]),
            ),
            Step(
                "Rank within each block",
                "A value is compared only with the others in its row, so differences between the "
                "blocks drop out." + " Tied values share the mean of their ranks." * bool(ties),
                Table(
                    [names, *zip(blocks.treatments, ranks.T, strict=True)], footer=["sum", *sums]
                ),
            ),
            Step(
                "Measure how far the rank sums are from their common mean",
                Formula(
                    f"mean rank sum = b(k + 1)/2 = {number(b)} × {k + 1}/2 = {number(expected)}",
                    f"S = {terms} = {number(squares)}",
                    f"Q = 12S/(bk(k + 1)) = 12 × {number(squares)}/({number(b)} × {k} × {k + 1}) "
                    f"= {number(plain)}",
                ),
                *tie_correction_parts(
                    "Q", plain, ties, ("b(k³ − k)", most), tie_correction, result
                ),
            ),
            Step(
                "Ask what H₀ predicts",
                "All the ways to reorder the ranks within the blocks are equally likely.",
                Formula(orderings),
                chi_square_note("Q", result),
            ),
        ]
