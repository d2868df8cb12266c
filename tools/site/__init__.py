"""The parts of the website, which ``tools.book`` puts together."""
