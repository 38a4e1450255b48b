"""Bashahu and Ntirandekura: beta distributions for the hourly indices of Dakar."""

from solarlib.papers.dakar.claims import CLAIMS
from solarlib.papers.dakar.t_test import CRITICAL_T, paper_verdicts, rejection_rates
from solarlib.papers.dakar.tables import printed_laws, printed_table, recompute_table
