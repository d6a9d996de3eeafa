"""The month first."""

DATE_FORMAT = "M j, Y"
DATETIME_FORMAT = "M j, Y, H:i"
MONTH_DAY_FORMAT = "M j"
DAY_FORMAT = "D M j"
DAY_YEAR_FORMAT = "D M j, Y"
SPREADSHEET_DAY_FORMAT = "ddd mmm d"
