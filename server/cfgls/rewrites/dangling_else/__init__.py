"""Optional tails that can attach in two places."""
