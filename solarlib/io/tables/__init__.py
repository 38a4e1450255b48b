"""Parsing any table into columns of numbers and timestamps."""
