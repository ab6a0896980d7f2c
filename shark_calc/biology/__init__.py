"""Growth, maturity, mortality, life tables and stock-recruitment."""
