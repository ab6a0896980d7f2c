"""New projects: the shipped example, or an analyst's own stock."""
