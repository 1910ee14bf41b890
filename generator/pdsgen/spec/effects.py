"""What a change to a spec can do to its users. The diff gives each change one or more of these."""

READ = "read"
"""Existing files read differently, or not at all."""
VALIDATE = "validate"
"""Existing files stop validating."""
API = "api"
"""Programs that use the codec, or its JSON, break."""
WRITE = "write"
"""Only new files differ."""
SAFE = "safe"
"""Nothing breaks."""
PROSE = "prose"
"""Only descriptions differ."""

Effects = tuple[str, ...]
