"""The choices and scores that the later practice topics offer."""

import npcourse as npc
from npcourse.study.practice.judgement import _cases
from npcourse.study.practice.topics import make


def test_answers_that_could_be_defended_are_never_offered_as_wrong():
    for topic, kind in {"choose": "tests", "report": "flaws"}.items():
        cases, met = _cases(kind), set()
        for seed in range(100):
            rules = make(topic, seed).parts[0]["rules"]
            (right,) = [rule["text"] for rule in rules if rule["verdict"] == "right"]
            unfair = set(cases[right].get("unfair", ()))
            assert unfair <= cases.keys() - {rule["text"] for rule in rules}
            met.add(right)
        assert met == cases.keys()


def test_median_scores_are_those_of_the_library():
    sizes = set()
    for seed in range(60):
        problem = npc.practice("linear-rank", rng=seed)
        x, y, scores = (problem._problem.data[name] for name in ("x", "y", "scores"))
        if max(scores) == 1:
            sizes.add(len(scores))
            assert problem.check(npc.linear_rank_test(x, y, scores="median").statistic)
    assert {size % 2 for size in sizes} == {0, 1}
