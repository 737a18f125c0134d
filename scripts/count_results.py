#!/usr/bin/env python3
"""Print "N passed, N failed" for JUnit files: count_results.py FAILED_STAGES FILE..."""
import sys
from xml.etree import ElementTree


def main() -> int:
    cases = [case for name in sys.argv[2:] for case in ElementTree.parse(name).iter("testcase")]
    passed = sum(all(part.tag.startswith("system-") for part in case) for case in cases)
    # A stage can fail with no failed test, as a linter does.
    failed = max(len(cases) - passed, int(sys.argv[1]))
    print(f"{passed} passed, {failed} failed")
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main())
