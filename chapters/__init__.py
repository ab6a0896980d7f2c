"""The book. Its chapters import their own Python from `chapters.dusky`."""
