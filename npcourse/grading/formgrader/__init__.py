"""Formgrader, nbgrader's pages for marking by hand."""
