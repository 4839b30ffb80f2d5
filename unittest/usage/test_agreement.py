"""The analysis does not contradict compute ptm/atom, on the short forms of its long check."""

import sys


def test_plain_atoms_get_their_phase_and_few_get_none(call, checkout):
    rows = call(sys.executable, checkout / "tools/agreement/ptm.py", "--quick").splitlines()[1:]
    assert len(rows) == 5
    for name, plain, wrong, _, other, *_ in map(str.split, rows):
        assert int(plain) > 500, name
        assert float(wrong.rstrip("%")) < 1, name
        assert float(other.rstrip("%")) < 5, name
