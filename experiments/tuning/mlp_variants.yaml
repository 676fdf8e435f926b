# On development data only: neither the Polish one-year file nor the American test years.
name: mlp-variants
data:
  - {name: "Polish, 5 years", dataset: polish, horizon: 5}
  - {name: Taiwanese, dataset: taiwan}
  - {name: American to 2014, dataset: american, where: year <= 2014, validation: {scheme: out_of_time, test_from: 2010}}
models:
  - mlp
  - mlp: {width: 128}
  - mlp: {embedding: 4}
  - mlp: {heads: 4}
