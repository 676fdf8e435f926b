"""Files and public data sets, turned into one typed table of firms."""
