from ._read_options import ReadOptions as ReadOptions
