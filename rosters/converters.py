"""Parts of addresses."""

from django.urls.converters import StringConverter, register_converter


class Ending(StringConverter):
    regex = "csv|xlsx"


register_converter(Ending, "ending")
