import sys
from pathlib import Path

if __name__ == "__main__":
    # Run as a folder, Python puts this folder on the path, where its parent is needed.
    sys.path[0] = str(Path(__file__).resolve().parents[1])
    from benchmark.cli import main

    sys.exit(main())
