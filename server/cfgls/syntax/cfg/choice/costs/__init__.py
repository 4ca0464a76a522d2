"""The terms of the score, by subject. Each takes a trial and yields costs."""
