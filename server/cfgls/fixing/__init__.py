"""From a fix to checked edits."""
