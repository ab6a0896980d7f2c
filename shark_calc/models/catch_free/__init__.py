"""The age-structured catch-free model (Porch et al. 2006, as applied by Cortés et al. 2006)."""
