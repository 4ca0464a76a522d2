"""Facts to findings, each with its fixes."""
