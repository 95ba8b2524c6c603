"""Screen a plant's supports, lugs, nozzles and frames."""
