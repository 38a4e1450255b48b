"""The conventions of each provider's files, which the files themselves often do not state."""
