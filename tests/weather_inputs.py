"""Small invented inputs in the layouts that providers use, written without our own writers."""

from functools import cache

import numpy as np
import pandas as pd
from skies import sky

from solarlib import Record, Site

DENVER, DELHI = Site(39.7, -105, 1600), Site(28.6, 77.2, 200)
AMSTERDAM = Site(52.3, 4.8, 0)

EPW_HEADER = (
    "LOCATION,Polder,NH,NLD,Invented,062400,52.3,4.8,1.0,0.0",
    "DESIGN CONDITIONS,1,Invented,,Heating,1,-8.5,-5.5,Cooling,7,7.5,27.5",
    "TYPICAL/EXTREME PERIODS,1,Summer - Hottest Week,Extreme,8/ 3,8/ 9",
    "GROUND TEMPERATURES,1,.5,,,,5,4,4,6,9,13,15,16,15,12,9,6",
    "HOLIDAYS/DAYLIGHT SAVINGS,No,3/28,10/31,1,New Year,1/1",
    'COMMENTS 1,"Made up for a test, with a comma"',
    "COMMENTS 2, -- The ground is invented too",
    "DATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31",
)


@cache
def hours(site, start, days=365):
    """Hourly irradiance, temperature and wind, by UTC starts."""
    table = sky(site, start, days).data
    solar = table.index + pd.Timedelta(hours=site.longitude / 15)
    season = np.cos(2 * np.pi * (solar.day_of_year - 200) / 365) * np.sign(site.latitude)
    warmth = 12 + 9 * season + 4 * np.cos(2 * np.pi * (solar.hour - 15) / 24)
    wind = np.random.default_rng(1).gamma(4, 1, len(table))
    return table.assign(temp_air=np.round(warmth, 1), wind_speed=wind.round(1))


@cache
def hours_from(site, start, days):
    """A record of hourly means, whose intervals may start at any five minutes past the hour."""
    fine = sky(site, start, days, "5min").data
    return Record(fine.resample("1h", origin="start").mean().round(1), site, "1h")


def nsrdb(path, table, site, zone, local_zone):
    times = table.index + pd.Timedelta(hours=zone, minutes=30)
    rows = pd.DataFrame({"Year": times.year, "Month": times.month, "Day": times.day})
    rows = rows.assign(Hour=times.hour, Minute=times.minute)
    rows[["GHI", "DNI", "DHI", "Temperature", "Wind Speed"]] = table.to_numpy()
    path.write_text(
        "Source,Latitude,Longitude,Time Zone,Elevation,Local Time Zone\n"
        f"invented,{site.latitude},{site.longitude},{zone},{site.altitude},{local_zone}\n"
        + rows.to_csv(index=False)
    )
    return path


def pvgis(path, table, site, offset=0.5):
    """A typical year's layout; `table` must start half an hour before `offset` hours past."""
    rows = table[["temp_air", "ghi", "dni", "dhi", "wind_speed"]].set_axis(
        (table.index + pd.Timedelta(hours=0.5 - offset)).round("h").strftime("%Y%m%d:%H%M")
    )
    path.write_text(
        f"Latitude (decimal degrees): {site.latitude}\n"
        f"Longitude (decimal degrees): {site.longitude}\nElevation (m): {site.altitude}\n"
        f"Irradiance Time Offset (h): {offset}\nmonth,year\n"
        + "".join(f"{month},2015\n" for month in range(1, 13))
        + "time(UTC),T2m,G(h),Gb(n),Gd(h),WS10m\n"
        + rows.to_csv(header=False)
    )
    return path


def epw(path, days=365, minute=60):
    """A typical year with every field: each month is from another year, and it rains at times."""
    table = hours(AMSTERDAM, "2020-12-31 23:00", days)
    times, rng = table.index + pd.Timedelta(hours=1), np.random.default_rng(2)
    cover = rng.integers(6, 11, len(table))
    raining = (cover == 10) & (rng.random(len(table)) < 0.4)
    ghi, dni, dhi, warmth, wind = (table[name].to_numpy() for name in table)
    fields = [
        1981 + 2 * (times.month * 5 % 12), times.month, times.day, times.hour + 1, minute,
        "A7" * 22,
        warmth, warmth - 2, 87, 101_300, 2 * ghi, 1400 * (ghi > 0), 250 + 4 * warmth + 3 * cover,
        ghi, dni, dhi, np.round(110 * ghi), np.round(100 * dni), np.round(120 * dhi),
        np.round(30 * dhi), 10 * rng.integers(0, 37, len(table)), wind, cover, cover - 1, 12.5,
        np.where(cover == 10, 450, 77_777), np.where(raining, 0, 9),
        np.where(raining, "019999999", "999999999"), 14, 0.125, 0, 88, 0.2, 1.3 * raining, 1,
    ]  # fmt: skip
    rows = pd.DataFrame(dict(enumerate(fields))).round(3).to_csv(header=False, index=False)
    path.write_text("\n".join(EPW_HEADER) + "\n" + rows)
    return path
