# `make site` builds the manual into site/. docs/site_files.py adds the README and the studies.
site_name: insolbench
strict: true
# Links then name a file, so that the site also opens from a folder, without a server.
use_directory_urls: false
hooks: [docs/site_files.py]

theme:
  name: readthedocs
  # It would be loaded from another server.
  highlightjs: false
  navigation_depth: 2
extra_css: [docs/site.css]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Home: README.md
  - Getting started:
      - docs/install.md
      - A first study: docs/first-study.md
      - docs/app.md
      - docs/terms.md
  - Your file:
      - docs/data.md
      - docs/layouts.md
      - docs/sources.md
  - The study:
      - docs/designs.md
      - docs/models.md
      - docs/answer.md
      - docs/audit.md
      - docs/word.md
  - Using a model:
      - docs/scoring.md
      - docs/validation.md
      - docs/sweeps.md
  - Reference:
      - docs/method.md
      - docs/scores.md
      - docs/config.md
      - docs/python.md
      - docs/scaling.md
  - For developers:
      - docs/architecture.md
      - CONTRIBUTING.md
