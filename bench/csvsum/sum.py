# Sums the column cents of standard input by region.

import collections
import csv
import sys


def main():
    sys.stdin.reconfigure(encoding="utf-8", newline="")
    sys.stdout.reconfigure(encoding="utf-8", newline="\n")
    totals = collections.defaultdict(int)
    for sale in csv.DictReader(sys.stdin):
        totals[sale["region"]] += int(sale["cents"])
    for region, cents in totals.items():
        print(region, cents)


main()
