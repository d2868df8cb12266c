"""The ``npcourse`` command. Each subcommand imports what it needs when it runs."""

import click

from npcourse.cli import assignments, handout, instructor, lab, mark, paper, term


@click.group()
@click.version_option(package_name="npcourse")
def main() -> None:
    """A course in nonparametric statistics for JupyterLab."""


main.add_command(assignments.release)
main.add_command(handout.handout)
main.add_command(assignments.check)
main.add_command(lab.lab)
main.add_command(instructor.grade)
main.add_command(mark.mark)
main.add_command(instructor.export)
main.add_command(term.term)
main.add_command(paper.paper)
main.add_command(instructor.demo)
