"""The HTML book, from the pages that either engine has converted."""
