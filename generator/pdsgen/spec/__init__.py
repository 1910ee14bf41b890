"""From YAML with positions, through checks, to a resolved model with one layout per revision."""
