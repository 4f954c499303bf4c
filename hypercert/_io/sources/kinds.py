"""What kind of file this is, by how it begins. A file of a known kind is never an edge list."""

import os
import re

from certify import MalformedError

_BINARY = {
    rb"PAR1\x15": "parquet",
    rb"ARROW1\0|FEA1[\0-\x08]|\xff\xff\xff\xff..\0\0\x10\0": "feather",
    rb"MATLAB 5\.0 MAT-file": "mat",
    rb"\x93NUMPY": "npy",
}
_REFUSED_BINARY = {
    rb"MATLAB 7\.3": "a MATLAB 7.3 file, which is HDF5: save it again with -v7",
    rb"\x89HDF\r\n": "an HDF5 file: save the data as CSV or Parquet",
    rb"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook: save it as .xlsx or CSV",
    rb"\x28\xb5\x2f\xfd": "compressed with zstd: unpack it first",
    rb"\x04\x22\x4d\x18": "compressed with LZ4: unpack it first",
    rb"7z\xbc\xaf": "a 7-Zip archive: unpack it first",
    rb"Rar!\x1a": "a RAR archive: unpack it first",
    rb"\x80[\x02-\x05]": "a Python pickle, which could run code: load it, and pass the object",
    rb"RD[XA][23]\n|X\n\0\0\0[\x02\x03]": "an R data file: save the data with write.csv",
    rb"SQLite format 3\0": "an SQLite database: export the table as CSV",
    rb"<stata_dta>|[\x71-\x73][\x01\x02]\x01\0": "a Stata file: export the data as CSV",
    rb"\$FL[23]@": "an SPSS file: export the data as CSV",
    rb"ORC[\0-\x1f]": "an ORC file: save the data as Parquet or CSV",
    rb"Obj\x01": "an Avro file: save the data as Parquet or CSV",
    rb"%PDF-\d": "a PDF document, not data",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture, not data",
}
_REMARKS = r"\s*+(?:(?:[#%]|//)[^\n]*+\s*+)*+"
_XML = r"\s*+(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*+(?:\[[^\]]*+\])?>)\s*+)*+"
_DIMACS = r"\s*+(?:c(?:[ \t][^\n]*+)?\n\s*+)*+p[ \t]+"
_TEXT = {
    r'\s*(\{\s*["}]|\[\s*(["\[\]{]|([-+.\de]+|NaN|-?Infinity|null)\s*[,\]]))': "json",
    r'\s*"?%%?MatrixMarket': "mtx",
    _REMARKS + r"(?:(?:Creator|Version)\s+(?:\"[^\"]*+\"|[^\n]*+)\s*+)*+graph\s*\[": "gml",
    _XML + r"<(\w+:)?graphml[\s>]": "graphml",
    _XML + r"<gexf[\s>]": "gexf",
    _REMARKS + r"\*(network\s|vertices\s+\d)": "pajek",
    _DIMACS + r"(edges?|col|sp|max|tw|td|ds|cep)[ \t]+\d+[ \t]+\d": "dimacs",
}
_REFUSED_TEXT = {
    r"version https://git-lfs": "a Git LFS pointer, not the data: run git lfs pull",
    r"\s*<!DOCTYPE html|" + _XML + r"<(html|head|body|table|title|h1|div|meta|script)[\s>]": (
        "an HTML page, not data: did a download fail?"
    ),
    r"\s*(<\?xml|<([\w:]+)( [^<>]*=[^<>]*)?>\s*<.*</)": "XML, but neither GraphML nor GEXF",
    r"\s*[45]\d\d:? (Not Found|Forbidden|Unauthorized|Bad \w+|Service \w+|Internal [\w ]+)\s*$": (
        "a server's error message, not data: did a download fail?"
    ),
    _REMARKS + r'(/\*.*?\*/\s*)?(strict\s+)?(di)?graph\s*(\w+|"[^"]*")?\s*\{(?![\'}])': (
        "a Graphviz DOT file: save the graph as GraphML"
    ),
    _DIMACS + r"(w?cnf|min|asn|htd|hs|ocr)[ \t]+\d+[ \t]+\d": (
        "a DIMACS file of another problem than a graph"
    ),
    _REMARKS + r"@relation\s": "a Weka ARFF file: save it as CSV",
    _REMARKS + r"LEDA\.GRAPH": "a LEDA graph: save it as GraphML",
    r"\s*DL[\s,]+N[RCM]?\s*=": "a UCINET DL file: save the graph as Pajek or GraphML",
    r"\s*nodedef>": "a GDF file: save the graph as GraphML",
    r"\s*\*node data": "a NetDraw VNA file: save the graph as Pajek",
    r"\s*\(tlp\s": "a Tulip file: save the graph as GML",
    r">>(di|sparse|graph|digraph)+6<<": "a graph6 file: save the graph as GraphML",
    r"%YAML|---\n[\w-]+:?\s|(\w+:\n *)?- (- |\[)": "YAML: save the edges as JSON",
    r"# Created by Octave": "an Octave text file: save it again with -v7",
    r"[CN]?OFF\s+\d+ \d+ \d+\s|ply\s+format ": "a mesh: save its faces, one a line",
    r"\{\\rtf": "an RTF document: save it as plain text",
    r"[^\n]*\n[ \d]+\n[RPCI][SUHZR][AE] [ \d]+\n\(": (
        "a Harwell-Boeing matrix: save it as MatrixMarket"
    ),
    _REMARKS + r"\w+ ?\(\w+(, ?\w+)+\),\n\s*\w+ ?\(": "a HyperBench file: save an edge a line",
}
_REFUSED_SUFFIXES = {".g6": "graph6", ".s6": "sparse6", ".tgf": "TGF", ".sif": "Cytoscape SIF"}
# How most files begin. They need not wait for the patterns above to compile.
_NUMBERS = re.compile(r"(?:[%#] [^\n]*+\n)*+\d++[ ,;\t]++\d")
_PLAIN = re.compile(rb'[%#] [ -~]{4}|\d++[ ,;\t]|\{"')
_HEAD = 1 << 16


def binary_kind(data: bytes, name: str) -> str | None:
    """The binary container that the data is, if any."""
    if _PLAIN.match(data):
        return None
    for magic, kind in _REFUSED_BINARY.items():
        if re.match(magic, data):
            raise MalformedError(f"this is {kind}")
    if data.startswith(b"PK\x03\x04"):  # Every other zip has been unpacked.
        return name.lstrip(".")
    if name.endswith(".mat") and b"\0" in data[:4]:  # Version 4 has no signature.
        return "mat"
    return next((kind for magic, kind in _BINARY.items() if re.match(magic, data, re.DOTALL)), None)


def text_kind(text: str, name: str) -> str | None:
    """The format that the text declares, if any."""
    head, flags = text[:_HEAD], re.IGNORECASE | re.DOTALL
    if not _NUMBERS.match(head):
        for start, kind in _TEXT.items():
            if re.match(start, head, flags):
                return kind
        for start, kind in _REFUSED_TEXT.items():
            if re.match(start, head[:4096], flags):
                raise MalformedError(f"this is {kind}")
    if other := _REFUSED_SUFFIXES.get(os.path.splitext(name)[1]):
        raise MalformedError(f"this is a {other} file: save the graph as GraphML")
    return None
