"""How a quiz's answers are read and marked. The expected marks are worked out by hand."""

import pytest

from npcourse.exercises.cells import ExampleFailed
from npcourse.exercises.quiz import Quiz
from npcourse.study.quizzes.contents import QUIZZES, variant
from npcourse.study.quizzes.marks import marked
from npcourse.study.quizzes.sheet import Identity, read_identity, read_lines
from tests.study.test_quiz_variants import sheet

ANA = Identity("npcourse", "ana")
Q06 = "q06-rank-sum"
RIGHT = dict(
    zip(QUIZZES[Q06].questions["calculation"].points, [10, 4, 56, 11, "11/56", "c"], strict=True)
)


def outcomes(text, quiz=Q06, key="calculation"):
    return [step.outcome for step in marked(quiz, key, ANA, text).steps]


def lines(**changes):
    answers = RIGHT | {name.replace("_", " "): answer for name, answer in changes.items()}
    return "\n".join(f"{name} = {answer}" for name, answer in answers.items())


def test_the_question_that_these_tests_work_on():
    """x has ranks 1, 4 and 5. Of the 56 sets of three ranks, 11 have a sum of 10 or less."""
    assert variant(Q06, "calculation", ANA).data == {"x": [14, 21, 20], "y": [57, 17, 35, 24, 18]}
    assert outcomes(lines()) == ["right"] * 6


@pytest.mark.parametrize(
    "line",
    [
        "p-value = 0,196",
        "P value: 0.1964",
        "p_value=11/56",
        "pvalue ≈ 19.6%",
        "p-value = 11/56 = 0.196",
        'p-value = "0.196"',
        "p-value = 0.196  # I think",
        "p-value = p = 0.196.",
        "p-value =\n    0.196",
        "p-value = 0.5\np-value = 0.196",
        "p-value = 0.196\np-value =",
        "p-value 0.196",
        "\u00a0p-value\u00a0=\u00a00.196\r\n",
    ],
)
def test_an_answer_may_be_typed_in_many_ways(line):
    assert outcomes(line)[4] == "right"


@pytest.mark.parametrize(
    "letter", ["c", "C", "(c)", "c)", "'c'", "(c) Do not reject H₀", "c, I think"]
)
def test_a_choice_may_be_typed_in_many_ways(letter):
    assert outcomes(f"decision = {letter}")[5] == "right"


@pytest.mark.parametrize("typed", ["a or c", "a, c", "a lot", "maybe", "z"])
def test_what_is_not_one_letter_is_left_to_a_person(typed):
    found = marked(Q06, "calculation", ANA, lines(decision=typed))
    assert found.doubts == [f"decision = {typed}"]
    assert sum(step.score for step in found.steps) == 9


def test_a_slip_is_paid_for_once():
    """With a rank sum of 8, U is 2, and 4 sets are as extreme."""
    text = lines(rank_sum=8, U=2, extreme=4).replace("11/56", "4/56")
    assert outcomes(text) == ["wrong", "follows", "right", "follows", "follows", "right"]
    text = lines(rank_sum=7, U=1, extreme=2, decision="a").replace("11/56", "0.0357")
    assert outcomes(text) == ["wrong", "follows", "right", "follows", "follows", "follows"]


def test_a_second_slip_is_paid_for_too():
    text = lines(rank_sum=8, U=3, extreme=4).replace("11/56", "4/56")
    assert outcomes(text)[:5] == ["wrong", "wrong", "right", "wrong", "follows"]


def test_a_slip_that_leaves_nothing_to_count_earns_no_later_marks():
    text = lines(rank_sum=2, U=-4, extreme=0).replace("11/56", "0")
    assert outcomes(text)[3:5] == ["wrong", "wrong"]


def test_wrong_expected_counts_and_degrees_of_freedom_carry_through():
    """The counts are 21, 21, 11 and 27. The terms are 36/15, 16/25, 81/20 and 49/20."""
    text = "expected = 15 25 20 20\nX2 = 9.54\ndf = 4\np-value = 0.025 < p < 0.05\ndecision = a"
    assert outcomes(text, "q02-goodness-of-fit") == [
        "wrong",
        "follows",
        "slip",
        "follows",
        "follows",
    ]


def test_too_few_figures_earn_half():
    steps = marked(Q06, "plot", ANA, "U = 11\nestimate = 0.4").steps
    assert [step.score for step in steps] == [3, 0.5]


def test_a_note_is_no_answer_and_a_name_is_matched_whole():
    text = "Ranks are 1 4 5\nUsing the table\nU = 4\nraise NotImplementedError()"
    assert read_lines(text, RIGHT) == ({"U": "4"}, ["Ranks are 1 4 5", "Using the table"])
    assert read_identity("class = Stats #2: a = b\nid = ida\n") == ("Stats #2: a = b", "ida")
    assert read_identity("class = c\nid =\n 12345").student == "12345"


@pytest.mark.parametrize("quiz", QUIZZES)
def test_a_classmates_answers_earn_under_half(quiz):
    class_ = [Identity("c", f"s{number}") for number in range(7)]
    scores = [
        step.score
        for lender, borrower in zip(class_, class_[1:], strict=False)  # noqa: RUF007
        for key in QUIZZES[quiz].questions
        for step in marked(quiz, key, borrower, sheet(quiz, key, lender)).steps
    ]
    assert sum(scores) / 6 < 10


def sitting(student, text, capsys):
    quiz = Quiz(Q06)
    quiz.answers("you", f"id = {student}")
    quiz.show("calculation")
    quiz.answers("calculation", text)
    capsys.readouterr()
    return quiz


def test_a_student_in_a_class_is_not_told_what_is_right(capsys):
    said = []
    for text in (lines(), lines(rank_sum=26)):
        sitting("ana", text, capsys).check("calculation")
        said.append(capsys.readouterr().out)
    assert said == ["✓ Every line is answered. Your instructor will mark them.\n"] * 2


def test_feedback_names_the_slip_and_gives_the_working(capsys):
    sitting("ana", lines(rank_sum=26), capsys).mark("calculation", points=5)
    said = capsys.readouterr().out
    assert "3.5 out of 5" in said
    assert "That is the rank sum of y." in said
    assert "W = 1 + 4 + 5 = 10" in said
    assert "2 + 3 + 5 = 10" in said


def test_practice_is_marked_at_once_and_shows_the_solution_only_when_finished(capsys):
    whole = sheet(Q06, "calculation", Identity("npcourse", "Practice 2"))
    sitting("Practice 2", "\n".join(whole.split("\n")[:2]), capsys).check("calculation")
    said = capsys.readouterr().out
    assert "4 out of 10" in said
    assert "The answer is" not in said
    assert "List the ranks" not in said
    sitting("Practice 2", whole, capsys).check("calculation")
    assert "List the ranks" in capsys.readouterr().out


def test_the_last_look_before_handing_in_fails_on_what_cannot_be_read(capsys, monkeypatch):
    monkeypatch.setenv("NBGRADER_EXECUTION", "validate")
    with pytest.raises(ExampleFailed, match=r"to answer: U\."):
        sitting("ana", lines(U="four"), capsys).check("calculation")
    with pytest.raises(ExampleFailed, match="Type your id"):
        sitting("", lines(), capsys).check("calculation")


def test_a_cell_says_how_it_was_understood(capsys):
    quiz = Quiz("q02-goodness-of-fit")
    quiz.answers("you", "id = ana")
    quiz.answers("calculation", "expected = 20 20\nX2 = 6,600\np-value = < 0,1\ndegrees = 3")
    assert capsys.readouterr().out.split("\n")[1:5] == [
        "✗ expected = 20 20 cannot be read. Write 4 numbers with spaces between them.",
        "Read: X2 = 6.6",
        "Read: p-value = between 0 and 0.1",
        "Not read: degrees = 3",
    ]


def judged(quiz, key, answers, student="jmueller"):
    names = QUIZZES[quiz].questions[key].points
    text = "\n".join(f"{n} = {a}" for n, a in zip(names, answers.split("|"), strict=False))
    steps = marked(quiz, key, Identity("npcourse", student), text).steps
    return " ".join(step.outcome for step in steps if step.typed)


@pytest.mark.parametrize(
    ("quiz", "key", "answers", "expected"),
    [
        # A step that was rounded, and accepted, is carried forward: 59.54/1.53 and 3/√5.15.
        ("q12-bootstrap", "second", "1.53|38.92", "right right"),
        ("q09-runs", "calculation", "15|12|5.15|1.32", "right right right right"),
        # The most extreme value leaves nothing to count, and E = O nothing to add.
        (Q06, "calculation", "15|0|126|1", "slip wrong right wrong"),
        ("q11-power", "calculation", "0|1|1", "wrong wrong wrong"),
        ("q02-goodness-of-fit", "calculation", "32 13 34 21|0|3|p>0", "wrong wrong right slip"),
        (
            "q08-several-samples",
            "calculation",
            "21 17 53|7.07|12|p>0.5",
            "right right slip follows",
        ),
        ("q01-ranks", "calculation", "1 2 4|7", "close follows"),
    ],
)
def test_what_follows_from_an_earlier_step(quiz, key, answers, expected):
    assert judged(quiz, key, answers) == expected


def test_units_powers_ranges_and_words_are_understood():
    assert (
        judged("q07-paired", "calculation", "26 points|2^7|3|3/128|reject", "ana")
        == "right " * 4 + "right"
    )
    assert (
        judged("q02-goodness-of-fit", "calculation", "20|6.6|3|0,05-0,1|Do not reject", "ana")
        == "right " * 4 + "right"
    )
    assert judged("q07-paired", "calculation", "26 or|2 thousand", "ana") == "unreadable unreadable"
