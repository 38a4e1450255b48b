"""The names of `read`'s options, for the commands and chapters that pass them on."""

READING_OPTIONS = (
    "lat", "lon", "altitude", "tz", "label", "units", "column", "date_format", "encoding",
)  # fmt: skip
