"""What changed between two resolved layouts, and what each change does to users."""
