"""Verdicts as JUnit XML, which CI services show as test results."""

from collections import Counter
from xml.etree import ElementTree

from ..summary import Summary, describe, printable


def junit_xml(suite_name: str, cases: dict[str, Summary]) -> bytes:
    """One test a case. Rejected and loose are failures; a case that has no verdict is an error."""
    statuses = Counter(found["status"] for found in cases.values())
    counts = {
        "tests": str(len(cases)),
        "failures": str(statuses["rejected"] + statuses["loose"]),
        "errors": str(statuses["error"]),
    }
    root = ElementTree.Element("testsuites", counts)
    suite = ElementTree.SubElement(root, "testsuite", counts, name=printable(suite_name))
    for name, found in cases.items():
        case = ElementTree.SubElement(
            suite, "testcase", classname="hypercert.gate", name=printable(name)
        )
        if found["status"] == "certified":
            detail = ElementTree.SubElement(case, "system-out")
        else:
            tag = "error" if found["status"] == "error" else "failure"
            message = printable(found["message"])
            detail = ElementTree.SubElement(case, tag, message=message, type=found["status"])
        detail.text = "\n".join(describe(found))
    ElementTree.indent(root)
    return ElementTree.tostring(root, "utf-8", xml_declaration=True) + b"\n"
