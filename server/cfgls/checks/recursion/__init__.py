"""Left recursion and cycles."""
