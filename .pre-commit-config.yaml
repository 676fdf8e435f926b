# The checks of `make lint`, by the tools of the active virtual environment.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check .
        entry: ruff check .
        language: system
        pass_filenames: false
        always_run: true
      - id: ruff-format
        name: ruff format --check .
        entry: ruff format --check .
        language: system
        pass_filenames: false
        always_run: true
      - id: mypy
        name: mypy
        entry: mypy
        language: system
        pass_filenames: false
        always_run: true
      - id: lint-imports
        name: lint-imports
        entry: lint-imports
        language: system
        pass_filenames: false
        always_run: true
