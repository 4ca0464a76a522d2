"""Reports as LSP diagnostics."""

from __future__ import annotations

from lsprotocol import types

from cfgls.checks.reading.notation import MORE_FINDINGS
from cfgls.checks.symbols.useless_rules import UNREACHABLE
from cfgls.features.reports import Report
from cfgls.lsp.positions import Json, Positions

_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error.value,
    "warning": types.DiagnosticSeverity.Warning.value,
    "information": types.DiagnosticSeverity.Information.value,
}


def diagnostic(report: Report, uri: str, positions: Positions, related: bool) -> Json:
    found: Json = {
        "range": positions.range(report.span),
        "severity": _SEVERITIES[report.severity],
        "code": report.code,
        "source": "cfgls",
        "message": f"{report.message}\n{report.note}" if report.note else report.message,
    }
    if report.related and related:
        found["relatedInformation"] = [
            {"location": {"uri": uri, "range": positions.range(span)}, "message": message}
            for span, message in report.related
        ]
    if report.code == UNREACHABLE.name:
        found["tags"] = [types.DiagnosticTag.Unnecessary.value]
    return found


def overflow(left_out: int) -> list[Json]:
    """Says how many findings the editor did not get."""
    start = {"line": 0, "character": 0}
    notice = {
        "range": {"start": start, "end": start},
        "severity": _SEVERITIES["information"],
        "code": MORE_FINDINGS.name,
        "source": "cfgls",
        "message": f"{left_out:,} more findings are past the maxFindings limit. `cfgls check` lists all.",
    }
    return [notice] if left_out else []
