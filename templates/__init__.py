"""The Jinja templates, and the settings that every docs site shares."""
