"""Recommend settings for pickled tables, with whichever release of the package is on the path."""

import json
import pickle
import sys
from pathlib import Path

import twolevel as tl

if __name__ == "__main__":
    for table, target in pickle.loads(Path(sys.argv[1]).read_bytes()):
        best = tl.recommend(tl.read(table), target=target)
        print(json.dumps([best.table["coded"].tolist(), best.mean_interval, best.sd_interval]))
