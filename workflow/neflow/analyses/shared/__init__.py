"""What several analyses start from: the usable rows, the fitted model and the census size."""
