"""A student who has not run the notebook's first cell is told to."""

from npcourse.exercises import find
from npcourse.exercises.judge import judge


def test_a_missing_import_points_to_the_first_cell():
    namespace = {"__name__": "__main__"}
    exec("def midranks(x):\n    return np.argsort(np.argsort(x)) + 1", namespace)
    report = judge(find("a01-ranks/midranks"), namespace, label="midranks")
    assert "Run the first code cell" in report.text()
