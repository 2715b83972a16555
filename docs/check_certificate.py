"""Check a certificate that lists its codewords: python check_certificate.py FILE"""

import json
import sys
from itertools import combinations
from pathlib import Path

claim = json.loads(Path(sys.argv[1]).read_text())
lengths, weights, d = (claim["parameters"][key] for key in ("lengths", "weights", "distance"))
words = [set(word) for word in claim["codewords"]]
parts = [range(sum(lengths[:i]), sum(lengths[: i + 1])) for i in range(len(lengths))]
if len(words) != claim["size"]:
    sys.exit("the size is wrong")
for word in words:
    if len(word) != sum(weights) or [sum(p in part for p in word) for part in parts] != weights:
        sys.exit(f"{word} has the wrong weights")
for x, y in combinations(words, 2):
    if len(x ^ y) < d:
        sys.exit(f"{x} and {y} are too close")
print(f"a valid code of {len(words)} words")
if weights == [2, 2] and d == 6:
    bound = min(a * min(a - 1, b // 2) // 2 for a, b in (lengths, lengths[::-1]))
    print("it meets" if len(words) == bound else "it is below", f"the Johnson bound of {bound}")
