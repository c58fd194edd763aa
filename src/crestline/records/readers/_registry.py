"""The formats, in the order in which they are tried.

The module `_NAME` of each has `recognises(file) -> bool` and `read(file, options) -> Source`. It
is imported just to ask the first, so it leaves heavy imports to the second.
"""

FORMATS = (
    "cdip",
    "netcdf",
    "matlab",
    "excel",
    "labview",
    "spotter",
    "datawell",
    "nortek",
    "ndbc",
    "text",
)
