"""The Word report, from the draft that either engine has converted."""
