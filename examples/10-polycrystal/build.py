"""Writes polycrystal.data, a periodic cube of BCC grains: python build.py [LENGTH [GRAINS]]"""

import sys

import martensite

length = float(sys.argv[1]) if len(sys.argv) > 1 else 124.0
count = int(sys.argv[2]) if len(sys.argv) > 2 else 6

sample = martensite.build("bcc", 3.324, length, count, species=["Ti"], overlap=0.7)
sample.write_data("polycrystal.data")
print(f"wrote {len(sample.positions)} atoms in {count} grains to polycrystal.data")
