"""`pdsgen import` of each large table against its codec's `validate`, each as a whole command."""

from enlarging import make_large_tables
from measuring import Command, take_turns
from reporting import Ceiling, in_megabytes, print_table
from support import imported


def measure(folder):
    labels = make_large_tables(folder / "tables")
    if not labels:
        return []
    goals, rows = [], []
    for name, label in labels.items():
        codec = imported(label, folder / name)
        options = ["--package", "timed", "-o", folder / "timed.yaml", "--overwrite"]
        importer = Command("pdsgen", "import", label, *options)
        validator = Command(codec.__name__, "validate", label)
        times = take_turns({"import": importer, "validate": validator}, seconds=0, least_rounds=3)
        goal = Ceiling(f"`import` of {name}", "`validate`", times["import"], times["validate"], 4)
        goals.append(goal)
        peaks = in_megabytes(importer.memory.peak), in_megabytes(validator.memory.peak)
        rows.append((name, goal.ours, goal.theirs, goal.ratio, *peaks))
    heads = ("50 MB", "`import`", "`validate`", "Ratio", "Peak of `import`", "Of `validate`")
    print_table(heads, rows)
    return goals
