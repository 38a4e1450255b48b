"""Writing a record in solarlib's own formats, or as a weather file for a simulation program."""
