"""The age-structured model with catches (Cortés et al. 2006, section 4.1.2.2)."""
