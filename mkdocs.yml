INHERIT: generator/pdsgen/site/base.yml
site_name: pdsgen
exclude_docs: "*.py\n__pycache__/"
plugins: [search, pdsgen]
nav:
  - Home: index.md
  - Manual:
      - Using a codec: using.md
      - Describing a product: describing.md
      - Importing a label: importing.md
      - Revising a spec: revising.md
      - Publishing: publishing.md
      - The spec language: spec-language.md
      - Limits: limits.md
      - Benchmarks: benchmarks.md
      - Architecture: architecture.md
