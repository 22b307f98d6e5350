import bz2
import gzip
import lzma

import fcm_core
from fcm_core.models.coding import other_sizes


def test_packing_in_parts_gives_the_sizes_of_packing_at_once():
    sequence, heard = fcm_core.simulate(2, 0.1, 70_001, alphabet_size=3, seed=1), []
    raw = sequence.symbols.tobytes()
    assert other_sizes(sequence, heard.append) == {
        "Plain packing": 13_869,  # 70,001 · log2(3) / 8 = 13,868.6
        "gzip": len(gzip.compress(raw)),
        "bzip2": len(bz2.compress(raw)),
        "xz": len(lzma.compress(raw)),
    }
    assert heard == [65_536, 70_001]
