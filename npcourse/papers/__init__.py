"""Printed papers: questions with marks, the tables that they need, and a marking scheme."""
