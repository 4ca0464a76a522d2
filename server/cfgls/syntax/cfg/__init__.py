"""The `.cfg` format, whose notation is inferred for each file."""
