"""Parsing, deriving, generating and comparing sentences."""
