"""Facts about rules as written, kept across edits."""
