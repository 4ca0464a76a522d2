"""Text that may be notation which cfgls has not recognised. `suspicions` says what each kind raises."""
