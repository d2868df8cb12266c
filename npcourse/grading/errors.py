"""The ways in which grading can go wrong."""


class GradingError(ValueError):
    """The command cannot go on. The message names the cause and the remedy."""


class ReleaseError(GradingError):
    """An assignment cannot be released as it stands."""


class UnusableSubmissionError(ValueError):
    """One submission cannot be graded. The message goes in its row, and the batch goes on."""


class OtherNotebookError(UnusableSubmissionError):
    """A notebook can be read, but is not this assignment's."""
