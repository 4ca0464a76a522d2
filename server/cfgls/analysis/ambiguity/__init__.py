"""Ambiguous, with a witness; unambiguous, with the reason; or undecided."""

from cfgls.analysis.ambiguity.known_causes import pattern_witness
from cfgls.analysis.ambiguity.verdict import Verdict, decide
from cfgls.analysis.ambiguity.witness import Witness, witness_from

__all__ = ["Verdict", "Witness", "decide", "pattern_witness", "witness_from"]
