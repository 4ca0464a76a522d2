"""What speaks against a reading. Each piece is a function that gives the places where it holds.

Its docstring has an example that it decides, and the pin that the example is read with. The tests take the
piece's weight away and see that the example is then read otherwise, or is in doubt.
"""
