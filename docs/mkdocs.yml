# `uv run mkdocs build -f docs/mkdocs.yml` writes the site to docs/site. It works from the disk, with no network.
site_name: effage
site_description: From an expert's words about wear to the best inspection interval
docs_dir: effage_manual
site_dir: site
strict: true
exclude_docs: |
  *.py
  __pycache__/
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
hooks: [tools/navigation.py]
plugins: [search, offline]
markdown_extensions:
  - toc: {permalink: true, toc_depth: 2}
  - pymdownx.highlight
  - pymdownx.superfences
theme:
  name: material
  custom_dir: theme
  font: false
  icon: {logo: material/wrench-clock}
  features: [navigation.footer, content.code.copy]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: blue
      toggle: {icon: material/weather-night, name: Dark}
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: blue
      toggle: {icon: material/weather-sunny, name: Light}
extra_css: [manual.css]
extra:
  # Without one of this name, the offline plugin would fetch its own from the network.
  polyfills: [iframe-worker.js]
