"""What to say about slips that come up in more than one assignment."""

BASE_TEN = "These values use logarithms to base 10. Use the natural logarithm, np.log."
CHOICES_COUNTED = "These are the numbers of choices. Divide by their total to get probabilities."
DEVIATION_FOR_VARIANCE = "Your second number is the standard deviation. Return the variance."
EXPECTED_ROUNDED = (
    "You round the expected counts. They are long-run averages, and need not be whole."
)
PAIR_REVERSED = "Both numbers are right, but return the statistic first and the p-value second."
PERCENTAGE = "These are percentages. Return a proportion, between 0 and 1."
