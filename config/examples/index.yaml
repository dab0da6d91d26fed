# ./run --configfile config/examples/index.yaml
build: [returns_example]
indexes:
  returns_example: {panel: french, sample: [1990-01, 2016-12], horizons: [1, 3, 12]}
