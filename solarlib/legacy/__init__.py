"""Code that is kept only so that programs written for earlier releases still run.

Nothing else in solarlib imports it. `old_paths` leads each released name here.
"""
