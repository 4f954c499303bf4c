"""Verdicts as JUnit XML, which CI services show as test results."""

from collections import Counter
from xml.etree import ElementTree

from ..._show import printable
from .case import CaseReport


def junit_xml(suite_name: str, cases: dict[str, CaseReport]) -> bytes:
    """One test a case. Rejected and loose are failures; a case that has no verdict is an error."""
    statuses = Counter(report.status for report in cases.values())
    counts = {
        "tests": str(len(cases)),
        "failures": str(statuses["rejected"] + statuses["loose"]),
        "errors": str(statuses["error"]),
        "time": f"{sum(report.seconds for report in cases.values()):.3f}",
    }
    root = ElementTree.Element("testsuites", counts)
    suite = ElementTree.SubElement(root, "testsuite", counts, name=printable(suite_name))
    for name, report in cases.items():
        case = ElementTree.SubElement(
            suite, "testcase", classname="hypercert.gate", name=printable(name)
        )
        case.set("time", f"{report.seconds:.3f}")
        if report.status == "certified":
            detail = ElementTree.SubElement(case, "system-out")
        else:
            tag = "error" if report.status == "error" else "failure"
            message = printable(report.summary["message"])
            detail = ElementTree.SubElement(case, tag, message=message, type=report.status)
        detail.text = "\n".join(report.lines())
    ElementTree.indent(root)
    return ElementTree.tostring(root, "utf-8", xml_declaration=True) + b"\n"
