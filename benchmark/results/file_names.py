"""The names of the files in a results folder that the code reads back."""

RECORD_FILE = "run.json"
CONFIG_FILE = "config.yaml"
# The DataFrame that was passed in place of a file.
DATA_FILE = "data.parquet"
PREDICTIONS_FILE = "predictions.parquet"
ROWS_FILE = "rows.parquet"
MODEL_FILE = "model.insolbench"
VERDICT_FILE = "verdict.txt"
VERDICT_RECORD_FILE = "verdict.json"
LEADERBOARD_FILE = "leaderboard.csv"
FOLDS_FILE = "folds.csv"
WORKBOOK_FILE = "tables.xlsx"
DESCRIPTION_WORKBOOK_FILE = "describe.xlsx"
REPORT_FILE = "report.html"
DESCRIPTION_FILE = "describe.html"
# A sweep's Optuna storage.
SEARCHES_FILE = "studies.db"
