"""What a file's own parser does. Nothing else knows one tool from another."""
