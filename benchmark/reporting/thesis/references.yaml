# The works behind the scores, methods and data sets; `for` lists the names that cite each.
# Each detail was confirmed by a language model against a secondary source (`seen_in`), not the
# original. Unconfirmed details are left out. An entry with no title could not be confirmed and
# holds only the surnames and year by which the work is known.

# Scores

altman1968:
  kind: article
  authors: ["Altman, E. I."]
  year: 1968
  title: Financial ratios, discriminant analysis and the prediction of corporate bankruptcy
  venue: The Journal of Finance
  volume: "23"
  number: "4"
  pages: 589-609
  doi: 10.1111/j.1540-6261.1968.tb00843.x
  seen_in: https://journals.muni.cz/fai/article/view/7870
  for: [altman_z]

altman1983:
  kind: book
  authors: ["Altman, E. I."]
  year: 1983
  title: >-
    Corporate Financial Distress: A Complete Guide to Predicting, Avoiding, and Dealing with
    Bankruptcy
  venue: John Wiley & Sons
  seen_in: a reference list in a public repository
  for: [altman_z_private, altman_z_general]

altman2005:
  kind: article
  authors: ["Altman, E. I."]
  year: 2005
  title: An emerging market credit scoring system for corporate bonds
  venue: Emerging Markets Review
  volume: "6"
  number: "4"
  pages: 311-323
  doi: 10.1016/j.ememar.2005.09.007
  seen_in: a reference list in a public repository
  for: [altman_em]

altman2006:
  kind: book
  authors: ["Altman, E. I.", "Hotchkiss, E."]
  year: 2006
  title: >-
    Corporate Financial Distress and Bankruptcy: Predict and Avoid Bankruptcy, Analyze and Invest in
    Distressed Debt
  venue: Wiley
  seen_in: a reference list in a public repository
  for: [altman_em]

zmijewski1984:
  kind: article
  authors: ["Zmijewski, M. E."]
  year: 1984
  title: Methodological issues related to the estimation of financial distress prediction models
  venue: Journal of Accounting Research
  volume: "22"
  pages: 59-82
  doi: 10.2307/2490859
  seen_in: a reference list in a public repository
  for: [zmijewski]

milicic2024:
  kind: misc
  authors: ["Miličić"]
  year: 2024
  for: [zmijewski]

springate1978:
  kind: misc
  authors: ["Springate, G. L. V."]
  year: 1978
  title: Predicting the possibility of failure in a Canadian firm
  venue: Unpublished M.B.A. research project, Simon Fraser University
  seen_in: a reference list in a public repository
  for: [springate]

fulmer1984:
  kind: article
  authors: ["Fulmer, J. G.", "Moon, J. E.", "Gavin, T. A.", "Erwin, M. J."]
  year: 1984
  title: A bankruptcy classification model for small firms
  venue: Journal of Commercial Bank Lending
  volume: "66"
  number: "11"
  pages: 25-37
  seen_in: a reference list in a public repository
  for: [fulmer]

ohlson1980:
  kind: article
  authors: ["Ohlson, J. A."]
  year: 1980
  title: Financial ratios and the probabilistic prediction of bankruptcy
  venue: Journal of Accounting Research
  volume: "18"
  number: "1"
  pages: 109-131
  doi: 10.2307/2490395
  seen_in: a reference list in a public repository
  for: [ohlson]

chesser1974:
  kind: misc
  authors: ["Chesser"]
  year: 1974
  for: [chesser]

beaver1966:
  kind: article
  authors: ["Beaver, W. H."]
  year: 1966
  title: Financial ratios as predictors of failure
  venue: Journal of Accounting Research
  volume: "4"
  pages: 71-111
  doi: 10.2307/2490171
  seen_in: a reference list in a public repository
  for: [beaver]

taffler1983:
  kind: article
  authors: ["Taffler, R. J."]
  year: 1983
  title: The assessment of company solvency and performance using a statistical model
  venue: Accounting and Business Research
  volume: "13"
  number: "52"
  pages: 295-308
  doi: 10.1080/00014788.1983.9729767
  seen_in: a reference list in a public repository
  for: [taffler]

grover2001:
  kind: misc
  authors: ["Grover"]
  year: 2001
  for: [grover]

belak2007:
  kind: misc
  authors: ["Belak", "Aljinović Barać"]
  year: 2007
  for: [bex]

radivojac:
  kind: misc
  authors: ["Radivojac", "Poljašević"]
  for: [rapo]

kralicek:
  kind: misc
  authors: ["Kralicek"]
  for: [kralicek_df, kralicek_quicktest]

neumaier:
  kind: misc
  authors: ["Neumaier", "Neumaierová"]
  for: [in99]

neumaierova2005:
  kind: inproceedings
  authors: ["Neumaierová, I.", "Neumaier, I."]
  year: 2005
  title: Index IN05
  venue: Evropské finanční systémy, Masarykova univerzita, Brno
  pages: 143-148
  seen_in: a reference list in a public repository
  for: [in05]

pervan2010:
  kind: misc
  authors: ["Pervan", "Filipović"]
  year: 2010
  for: [fp_rating]

coric2024:
  kind: misc
  authors: ["Ćorić"]
  year: 2024
  for: [coric]

hamrol2004:
  kind: article
  authors: ["Hamrol, M.", "Czajka, B.", "Piechocki, M."]
  year: 2004
  title: Upadłość przedsiębiorstwa – model analizy dyskryminacyjnej
  venue: Przegląd Organizacji
  number: "6"
  seen_in: a reference list in a public repository
  for: [poznan]

prusak:
  kind: misc
  authors: ["Prusak"]
  for: [prusak]

holda2001:
  kind: article
  authors: ["Hołda, A."]
  year: 2001
  title: >-
    Prognozowanie bankructwa jednostki w warunkach gospodarki polskiej z wykorzystaniem funkcji
    dyskryminacyjnej ZH
  venue: Rachunkowość
  number: "5"
  seen_in: a reference list in a public repository
  for: [holda]

gajdka1996:
  kind: misc
  authors: ["Gajdka, J.", "Stos, D."]
  year: 1996
  title: Wykorzystanie analizy dyskryminacyjnej w ocenie kondycji finansowej przedsiębiorstw
  venue: In R. Borowiecki (ed.), AE Kraków
  seen_in: a reference list in a public repository
  for: [gajdka_stos]

maczynska1994:
  kind: article
  authors: ["Mączyńska, E."]
  year: 1994
  title: Ocena kondycji przedsiębiorstwa. Uproszczone metody
  venue: Życie Gospodarcze
  number: "38"
  seen_in: a reference list in a public repository
  for: [maczynska]

shumway2001:
  kind: article
  authors: ["Shumway, T."]
  year: 2001
  title: "Forecasting bankruptcy more accurately: A simple hazard model"
  venue: The Journal of Business
  volume: "74"
  number: "1"
  pages: 101-124
  doi: 10.1086/209665
  seen_in: a reference list in a public repository
  for: [shumway]

bharath2008:
  kind: article
  authors: ["Bharath, S. T.", "Shumway, T."]
  year: 2008
  title: Forecasting default with the Merton distance to default model
  venue: Review of Financial Studies
  volume: "21"
  number: "3"
  pages: 1339-1369
  seen_in: a reference list in a public repository
  for: [distance_to_default]

# Methods

breiman2001:
  kind: article
  authors: ["Breiman, L."]
  year: 2001
  title: Random forests
  venue: Machine Learning
  volume: "45"
  number: "1"
  pages: 5-32
  doi: 10.1023/A:1010933404324
  seen_in: scikit-learn's documentation
  for: [random_forest]

chen2016:
  kind: inproceedings
  authors: ["Chen, T.", "Guestrin, C."]
  year: 2016
  title: "XGBoost: A scalable tree boosting system"
  venue: >-
    Proceedings of the 22nd ACM SIGKDD International Conference on Knowledge Discovery and Data
    Mining
  pages: 785-794
  doi: 10.1145/2939672.2939785
  seen_in: a reference list in a public repository
  for: [xgboost]

paszke2019:
  kind: inproceedings
  authors: ["Paszke, A.", "Gross, S.", "Massa, F.", "others"]
  year: 2019
  title: "PyTorch: An imperative style, high-performance deep learning library"
  venue: Advances in Neural Information Processing Systems
  volume: "32"
  seen_in: a reference list in a public repository
  for: [mlp]

pedregosa2011:
  kind: article
  authors: ["Pedregosa, F.", "Varoquaux, G.", "Gramfort, A.", "others"]
  year: 2011
  title: "Scikit-learn: Machine learning in Python"
  venue: Journal of Machine Learning Research
  volume: "12"
  pages: 2825-2830
  seen_in: a reference list in a public repository
  for: [scikit_learn]

akiba2019:
  kind: inproceedings
  authors: ["Akiba, T.", "Sano, S.", "Yanase, T.", "others"]
  year: 2019
  title: "Optuna: A next-generation hyperparameter optimization framework"
  venue: The 25th ACM SIGKDD International Conference on Knowledge Discovery & Data Mining
  pages: 2623-2631
  seen_in: Optuna's documentation
  for: [optuna]

delong1988:
  kind: article
  authors: ["DeLong, E. R.", "DeLong, D. M.", "Clarke-Pearson, D. L."]
  year: 1988
  title: >-
    Comparing the areas under two or more correlated receiver operating characteristic curves: A
    nonparametric approach
  venue: Biometrics
  volume: "44"
  number: "3"
  pages: 837-845
  doi: 10.2307/2531595
  seen_in: a reference list in a public repository
  for: [delong]

mcnemar1947:
  kind: article
  authors: ["McNemar, Q."]
  year: 1947
  title: >-
    Note on the sampling error of the difference between correlated proportions or percentages
  venue: Psychometrika
  volume: "12"
  number: "2"
  pages: 153-157
  doi: 10.1007/BF02295996
  seen_in: a reference list in a public repository
  for: [mcnemar]

holm1979:
  kind: article
  authors: ["Holm, S."]
  year: 1979
  title: A simple sequentially rejective multiple test procedure
  venue: Scandinavian Journal of Statistics
  volume: "6"
  number: "2"
  pages: 65-70
  seen_in: a reference list in a public repository
  for: [holm]

platt1999:
  kind: misc
  authors: ["Platt, J."]
  year: 1999
  title: >-
    Probabilistic outputs for support vector machines and comparisons to regularized likelihood
    methods
  seen_in: scikit-learn's documentation
  for: [sigmoid]

zadrozny2002:
  kind: inproceedings
  authors: ["Zadrozny, B.", "Elkan, C."]
  year: 2002
  title: Transforming classifier scores into accurate multiclass probability estimates
  venue: KDD 2002
  seen_in: scikit-learn's documentation
  for: [isotonic]

chawla2002:
  kind: article
  authors: ["Chawla, N. V.", "Bowyer, K. W.", "Hall, L. O.", "Kegelmeyer, W. P."]
  year: 2002
  title: "SMOTE: Synthetic minority over-sampling technique"
  venue: Journal of Artificial Intelligence Research
  volume: "16"
  pages: 321-357
  doi: 10.1613/jair.953
  seen_in: a reference list in a public repository
  for: [smote]

wilson1927:
  kind: article
  authors: ["Wilson, E. B."]
  year: 1927
  title: Probable inference, the law of succession, and statistical inference
  venue: J. Amer. Stat. Assoc.
  volume: "22"
  pages: 209-212
  seen_in: SciPy's documentation
  for: [wilson]

siddiqi2006:
  kind: book
  authors: ["Siddiqi, N."]
  year: 2006
  title: "Credit Risk Scorecards: Developing and Implementing Intelligent Credit Scoring"
  venue: Wiley
  seen_in: a reference list in a public repository
  for: [scorecard]

# Data sets

lombardo2022:
  kind: article
  authors: ["Lombardo, G.", "Pellegrino, M.", "Adosoglou, G.", "others"]
  year: 2022
  title: >-
    Machine learning for bankruptcy prediction in the American stock market: Dataset and benchmarks
  venue: Future Internet
  volume: "14"
  number: "8"
  pages: "244"
  doi: 10.3390/fi14080244
  seen_in: a reference list in a public repository
  for: [american, portable]

zieba2016:
  kind: article
  authors: ["Zięba, M.", "Tomczak, S. K.", "Tomczak, J. M."]
  year: 2016
  title: >-
    Ensemble boosted trees with synthetic features generation in application to bankruptcy
    prediction
  venue: Expert Systems with Applications
  volume: "58"
  pages: 93-101
  doi: 10.1016/j.eswa.2016.04.001
  seen_in: a reference list in a public repository
  for: [polish, portable]

liang2016:
  kind: article
  authors: ["Liang, D.", "Lu, C.-C.", "Tsai, C.-F.", "Shih, G.-A."]
  year: 2016
  title: >-
    Financial ratios and corporate governance indicators in bankruptcy prediction: A comprehensive
    study
  venue: European Journal of Operational Research
  volume: "252"
  number: "2"
  pages: 561-572
  doi: 10.1016/j.ejor.2016.01.012
  seen_in: a reference list in a public repository
  for: [taiwan]

obuchowski1997:
  kind: article
  authors: ["Obuchowski, N. A."]
  year: 1997
  title: Nonparametric analysis of clustered ROC curve data
  venue: Biometrics
  volume: "53"
  number: "2"
  pages: 567-578
  doi: 10.2307/2533958
  seen_in: reference lists in several public repositories
  for: [obuchowski]

cortes1995:
  kind: article
  authors: ["Cortes, C.", "Vapnik, V."]
  year: 1995
  title: Support-vector networks
  venue: Machine Learning
  volume: "20"
  number: "3"
  pages: 273-297
  seen_in: a reference list in a public repository
  for: [svm]

fisher1936:
  kind: article
  authors: ["Fisher, R. A."]
  year: 1936
  title: The use of multiple measurements in taxonomic problems
  venue: Annals of Eugenics
  volume: "7"
  number: "2"
  pages: 179-188
  doi: 10.1111/j.1469-1809.1936.tb02137.x
  seen_in: a reference list in a public repository
  for: [lda]

ke2017:
  kind: inproceedings
  authors: ["Ke, G.", "Meng, Q.", "Finley, T.", "others"]
  year: 2017
  title: "LightGBM: A highly efficient gradient boosting decision tree"
  venue: Advances in Neural Information Processing Systems
  volume: "30"
  pages: 3146-3154
  seen_in: a reference list in a public repository
  for: [lightgbm]

prokhorenkova2018:
  kind: inproceedings
  authors: ["Prokhorenkova, L.", "Gusev, G.", "Vorobev, A.", "others"]
  year: 2018
  title: "CatBoost: Unbiased boosting with categorical features"
  venue: Advances in Neural Information Processing Systems
  volume: "31"
  pages: 6638-6648
  seen_in: a reference list in a public repository
  for: [catboost]

drotar2019:
  kind: article
  authors: ["Drotár, P.", "Gnip, P.", "Zoričak, M.", "Gazda, V."]
  year: 2019
  title: Small- and medium-enterprises bankruptcy dataset
  venue: Data in Brief
  volume: "25"
  pages: "104360"
  doi: 10.1016/j.dib.2019.104360
  seen_in: a reference list in a public repository
  for: [portable]
