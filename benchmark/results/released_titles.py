"""Titles for results folders that were written before run.json held them.

A new score, learner or check brings its own title, so nothing is ever added here.
"""

SCORES = {
    "altman_z": "Altman Z",
    "altman_z_private": "Altman Z′",
    "altman_z_general": "Altman Z″",
    "altman_em": "Altman EM",
    "altman_sabato": "Altman-Sabato",
    "beaver": "Beaver",
    "bex": "BEX",
    "chesser": "Chesser",
    "coric": "Ćorić",
    "fp_rating": "FP rating",
    "fulmer": "Fulmer H",
    "grover": "Grover G",
    "in05": "IN05",
    "in99": "IN99",
    "ivicic_cerovac": "Ivičić-Cerovac",
    "kralicek_df": "Kralicek DF",
    "kralicek_quicktest": "Kralicek Quicktest",
    "kuvek": "Kuvek",
    "ohlson": "Ohlson O",
    "pervan": "Pervan",
    "rapo": "RAPO",
    "springate": "Springate",
    "taffler": "Taffler",
    "zmijewski": "Zmijewski",
}

LEARNERS = {
    "logit": "logit",
    "random_forest": "random forest",
    "xgboost": "XGBoost",
    "mlp": "neural network",
}

CHECKS = {
    "recording_artefacts": "Recording habits",
    "duplicate_rows": "Duplicate rows",
    "giveaway_column": "A column that gives away the label",
    "constant_label": "One label for all of a firm's years",
    "recurring_firms": "Recurring firms",
    "few_failures": "Number of failures",
    "reversed_score": "Scores worse than chance",
    "coverage": "Coverage of the scores",
    "balance_sheet": "Balance sheet totals",
    "percent_ratios": "Ratios in percent",
    "repeated_firm_years": "Repeated firm-years",
}
