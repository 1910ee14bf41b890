"""Markdown tables, and the goals that the summary holds the results against."""

from dataclasses import dataclass

from measuring import Ratio, Timing


@dataclass(frozen=True)
class Goal:
    """Our job should be at least `factor` times as fast as its peer."""

    job: str
    peer: str
    ours: Timing
    theirs: Timing
    factor: float

    @property
    def ratio(self):
        return Ratio(self.theirs, self.ours)

    @property
    def is_met(self):
        return self.ratio.value >= self.factor

    def __str__(self):
        return f"{self.factor}x as fast"


class Ceiling(Goal):
    """Our job should take at most `factor` times as long as its peer."""

    @property
    def ratio(self):
        return Ratio(self.ours, self.theirs)

    @property
    def is_met(self):
        return self.ratio.value <= self.factor

    def __str__(self):
        return f"at most {self.factor}x as long"


def print_summary(goals):
    rows = []
    for goal in goals:
        verdict = "met" if goal.is_met else "MISSED"
        rows.append((goal.job, goal.peer, goal.ours, goal.theirs, goal.ratio, goal, verdict))
    print_table(("Job", "Against", "Ours", "Theirs", "Ratio", "Goal", "Verdict"), rows)


def print_table(heads, rows):
    print("| " + " | ".join(heads) + " |")
    print("|---" + "|--:" * (len(heads) - 1) + "|")
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |")
    print(flush=True)


def in_megabytes(size):
    return f"{size / 1e6:,.0f} MB"
