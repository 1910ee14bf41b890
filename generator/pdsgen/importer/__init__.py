"""From existing products to a spec: the label proposes, and the table's bytes decide."""
