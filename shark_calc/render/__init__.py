"""From chapters to a book in HTML, PDF and Word, by Quarto or by the embedded engine."""
