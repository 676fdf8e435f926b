# Small Slovak firms (Drotár, Gnip, Zoričak and Gazda 2019; Mendeley Data j89csb932y, version 2; CC BY 4.0), read as
# one's own files would be. Put the 32 CSV files in a folder `slovak` inside INSOLBENCH_DATA.
name: slovak
data:
  path: $INSOLBENCH_DATA/slovak/*.csv
  from_name: "{status}_{sector}_{year}_*"   # as in bankrupt_retail_16_year_13_14_15.csv
  label: {column: status, insolvent: [bankrupt]}
  columns:                                  # V43 to V63 are the year before the outcome
    return_on_assets: V43 / 100
    current_ratio: V48
    liabilities_to_assets: V53
models: [zmijewski, all_learners]
