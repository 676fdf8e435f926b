"""Polish companies: 64 ratios, one to five years before the outcome."""

from benchmark.datasets.dataset import About, Dataset, Download
from benchmark.errors import InputError
from benchmark.mapping.proposal import propose_columns, with_proposal
from benchmark.reading.data_options import Data, Label
from benchmark.reading.values.file_options import Reading

DOWNLOAD = Download(
    folder="polish",
    url="https://archive.ics.uci.edu/static/public/365/polish+companies+bankruptcy+data.zip",
    sha256="17377929aa0b204bbf957e56462cf827c19fe4e2ce89f27dfbc77f9ea2bb16c9",
)
# For each horizon, the file and its checksum.
# The names run against the horizon: 5year.arff is the last year before the outcome.
FILES = {
    1: ("5year.arff", "cb3f6f250ac46bd8d18e9a222f489fe8ee3e396fcec18959f5a0ef8e8169b2fc"),
    2: ("4year.arff", "ae11434f0823d6208142ac5a4e83b4f3d7bcf4e827b330a798fdd6590bd9f5cb"),
    3: ("3year.arff", "662617d2f90bfd17223595e50a0ac7007f9ee7915cfb519dee0422b31dd13ebc"),
    4: ("2year.arff", "ec67460055735857b84a73d961193e2b7313147c1b93d900f08400e4071bdb7c"),
    5: ("1year.arff", "978ce71a4809e964dda43d46a368c27a1a36df1e0b6345f215473ec9c3b12add"),
}
_CREDIT = (
    "Polish companies bankruptcy data "
    "(Zięba, Tomczak and Tomczak 2016; UCI data set 365; CC BY 4.0)"
)
_CAVEAT = (
    "The learners' gain on the Polish data is largely a recording artefact: failed and sound "
    "firms were recorded under different conventions. Do not take it for better prediction."
)


def load(data: Data) -> Dataset:
    horizon = 1 if data.horizon is None else data.horizon
    if horizon not in FILES:
        raise InputError(
            f"data.horizon: the Polish data has 1 to 5 years before the outcome, not {horizon}."
        )
    name, sha256 = FILES[horizon]
    table = DOWNLOAD.fetch([name], sha256).read(Reading())
    about = About(
        credit=_CREDIT,
        caveat=_CAVEAT,
        stamp="Polish data: learners gain from a recording artefact",
        built_in_horizon=horizon,
    )
    proposal = propose_columns(table, "polish_ratios", known_names_only=True)
    settings = with_proposal(Data(label=Label(column="class")), proposal)
    return Dataset(table, about, settings)
