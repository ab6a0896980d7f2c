"""The ledger of published results, and the drift check."""
