"""Question 8: what does power cost? The data are from mtcars, in R's datasets package."""

import math

import numpy as np

import npcourse.exercises as ex

from .kendall import divided_by, kendall_tau, n_pairs
from .pearson_spearman import pearson_r, short_cut, spearman_rho

# fmt: off
HORSEPOWER = np.array([
    110, 110, 93, 110, 175, 105, 245, 62, 95, 123, 123, 180, 180, 180, 205, 215,
    230, 66, 52, 65, 97, 150, 150, 245, 175, 66, 91, 113, 264, 175, 335, 109,
])
MPG = np.array([
    21.0, 21.0, 22.8, 21.4, 18.7, 18.1, 14.3, 24.4, 22.8, 19.2, 17.8, 16.4, 17.3, 15.2, 10.4, 10.4,
    14.7, 32.4, 30.4, 33.9, 21.5, 15.5, 15.2, 13.3, 19.2, 27.3, 26.0, 30.4, 15.8, 19.7, 15.0, 21.4,
])
# fmt: on

CARS = ex.Analysis(
    "cars",
    values=[
        ex.Value("r_mpg", lambda: pearson_r(HORSEPOWER, MPG)),
        ex.Value(
            "r_litres",
            lambda: pearson_r(HORSEPOWER, 1 / MPG),
            misconceptions=[
                ex.Misconception(
                    "sign-changed",
                    "r_litres is not just -r_mpg. Taking reciprocals bends the scatter.",
                    lambda: -pearson_r(HORSEPOWER, MPG),
                )
            ],
        ),
        ex.Value(
            "rho_mpg",
            lambda: spearman_rho(HORSEPOWER, MPG),
            misconceptions=[
                ex.Misconception(
                    "short-cut",
                    "rho_mpg comes from the short cut for untied data, but these have ties.",
                    lambda: short_cut(HORSEPOWER, MPG),
                )
            ],
        ),
        ex.Value(
            "tau_mpg",
            lambda: kendall_tau(HORSEPOWER, MPG),
            misconceptions=[
                ex.Misconception(
                    "tau-a",
                    "tau_mpg is divided by all the pairs. Tau-b takes the tied ones out.",
                    lambda: divided_by(lambda x, y: n_pairs(x))(HORSEPOWER, MPG),
                )
            ],
        ),
        ex.Value(
            "z_spearman",
            lambda: spearman_rho(HORSEPOWER, MPG) * math.sqrt(31),
            follows=lambda rho_mpg: rho_mpg * math.sqrt(31),
        ),
    ],
    hints=[
        "The .statistic of npc.pearson_test, spearman_test and kendall_test is the coefficient."
    ],
)
