"""What can be done. Pages, the API and tasks all come through here."""
