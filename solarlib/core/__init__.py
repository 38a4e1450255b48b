"""The record, its time grid, solar geometry, and ratios such as the clearness index."""
