"""A document's features as plain data, shared by the server and the command line."""
