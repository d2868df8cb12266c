"""The twelve quizzes: problems with each student's own numbers, and no programming.

`contents` lists them, and `sheet` reads the cells in which they are answered. A variant that has
been released must never change, or a regrade would mark answers against other numbers. So draw
only from ``plan.dice``, and decide nothing by the last digits of a float.
"""
