"""The day first, as in most of the world."""

DATE_FORMAT = "j M Y"
DATETIME_FORMAT = "j M Y, H:i"
MONTH_DAY_FORMAT = "j M"
DAY_FORMAT = "D j M"
DAY_YEAR_FORMAT = "D j M Y"
SPREADSHEET_DAY_FORMAT = "ddd d mmm"
