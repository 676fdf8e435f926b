"""Write the two pages that come from the code.

`make docs` runs this, and a test checks that they are current.
"""

from pathlib import Path

from benchmark.config.reference import reference_page
from benchmark.scores.markdown import catalogue_page

for name, text in {"config.md": reference_page(), "scores.md": catalogue_page()}.items():
    Path(__file__).with_name(name).write_text(text, encoding="utf-8", newline="\n")
