# npx coopcache sweep study.yaml --out data/study.csv
version: 1
plugins: [my-scheme.ts]
scenario:
  duration: 900
vary:
  scheme: [hb, digest]
  cacheSize: [10, 20, 40]
seeds: 5
