"""Population models, their reference points and their projections."""
