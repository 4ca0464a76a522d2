"""The language server. Nothing else imports pygls or lsprotocol."""
