# ./run --configfile config/examples/compare.yaml
build: [compare]
compare:
  macro: index.real_h1
  output_growth: {series: fred_md.PAYEMS, transform: dlog, scale: 100}
  financial: index.financial_h1
  sample: [1985-01, 2016-12]
  breaks: [2007-12]
