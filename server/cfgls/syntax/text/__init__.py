"""Lines, spans, encodings and files."""
