"""The editor's features and the panel's data, as plain values that the command line shares."""
