"""Generation of hourly data from monthly means or daily totals, and the time index of a year."""

from solarlib.models.years.grid import blank_days, blank_years, check_years
