"""Simulations that measure how often each rule gives the wrong answer."""
