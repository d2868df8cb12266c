"""What grading adds for a quiz: making sure that it is marked against the right numbers."""
