"""Reading an instructor's own questions, and saying what is wrong with them."""

import io

import pytest
from pypdf import PdfReader

from npcourse.papers.documents import Heading, proof_pdf
from npcourse.papers.model import PaperError
from npcourse.papers.prose import prose
from npcourse.papers.written import read_written

GOOD = """
[mean]
kind = "derivation"
title = "The mean"
ask = 'Let $W$ be the rank sum.'
[[mean.parts]]
ask = "Find its mean."
marks = 3
scheme = [[1, "One rank."], [2, "All of them."]]
slips = ["Starts at 0."]
"""


def read(folder, text, name="06.toml"):
    (folder / name).write_text(text, encoding="utf-8-sig")
    return read_written(folder, 6)


def set_text(questions):
    pages = PdfReader(io.BytesIO(proof_pdf(questions, Heading("Course", "Proof")))).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split())


def test_a_chapter_may_have_several_files(tmp_path):
    read(tmp_path, GOOD)
    questions = read(tmp_path, GOOD.replace("[mean", "[mine"), "06-mine.toml")
    assert [(q.name, q.marks, q.deeper) for q in questions] == [
        ("06-mine", 3, False),
        ("06-mean", 3, False),
    ]
    assert read_written(tmp_path, 5) == []
    with pytest.raises(PaperError, match="name of a question in another file"):
        read(tmp_path, GOOD, "06-mine.toml")


def test_a_file_that_would_be_passed_over_is_refused(tmp_path):
    with pytest.raises(PaperError, match=r"Rename .*6\.toml to begin with its chapter"):
        read(tmp_path, GOOD, "6.toml")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("marks = 3", "marks = 4", r"\[mean\], part 1 has marks = 4, but its scheme adds up to 3"),
        ("marks = 3", "marks = 2.5", "marks must be a whole number"),
        ("marks = 3", "mark = 3", "unknown key mark. Did you mean marks"),
        ('title = "The mean"', "", r"\[mean\] needs title"),
        ('"The mean"', "7", "title must be some text"),
        ('"derivation"', '"proof"', "kind must be"),
        ("[mean]", '[mean]\ndeeper = "yes"', "deeper must be true or false"),
        ("[mean]", '[mean]\ntables = ["z"]', "tables must be a list of some of these: normal"),
        ("[mean]", "level = 1\n[mean]", r"\[level\] must be a heading"),
        ("[[mean.parts]]", "[mean.parts]", r"each under \[\[mean.parts\]\]"),
        ('[1, "One rank."]', '["One rank.", 1]', "scheme must be a list such as"),
        ('["Starts at 0."]', '"Starts at 0."', "slips must be a list"),
        ("$W$", "$W", r"ask has a \$ with no partner"),
        ("$W$", "$5 or $6", r"ask has a \$ with no partner"),
        ("$W$", r"$\mu$", r"has \\mu in .* which is LaTeX"),
        ("$W$", "$x^{2}$", "which is LaTeX"),
        ("Find its mean.", r"| a | b |\n| 1 |", "rows differ in length"),
        ("Find its mean.", r"Find \$5", "cannot be read.*backslash"),
        ("$W$", "$nm$", r"\[mean\]: ask has a formula that typst cannot read: \$nm\$"),
        ("Starts at 0.", "$frac(1$", "part 1: slips has a formula"),
    ],
)
def test_an_error_names_the_place_and_the_fault(tmp_path, old, new, message):
    with pytest.raises(PaperError, match=message) as caught:
        set_text(read(tmp_path, GOOD.replace(old, new)))
    assert "06.toml" in str(caught.value)


def test_a_formula_may_have_bars_and_line_breaks():
    table, text = prose("| $|d|$ | b |\n|---|---|\n| 1 | \\$2 |\n\nSo $ a\n\n= b $ and `x$`.")
    assert table["table"][0][0] == [{"maths": "|d|", "display": False, "where": ""}]
    assert table["table"][1] == [["1"], ["$", "2"]]
    assert [span if isinstance(span, str) else [*span.values()][:2] for span in text["text"]] == [
        "So",
        [" a\n\n= b ", True],
        "and ",
        ["x$"],
        ".",
    ]


def test_text_is_not_markup(tmp_path):
    text = "#panic() *a* _b_ <c> @d // e ~ [f] χ² H₀ ½ uᵢ pᵏ"
    assert text in set_text(read(tmp_path, GOOD.replace("Find its mean.", text)))


def test_a_character_that_no_font_has_is_named(tmp_path):
    with pytest.raises(PaperError, match=r"No font .* can print .*U\+10FFFD"):
        set_text(read(tmp_path, GOOD.replace("Find", "\U0010fffd")))
