"""What the readers and printers of other tools' formats share.

Those have an exact syntax, so nothing is inferred.
"""
