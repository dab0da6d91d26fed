# The defaults of the config key `validation`.
geweke:
  # By module of validation/samplers/. `default` serves those that are not named.
  default:
    chains: {quick: 64, standard: 256, paper: 1024}
    draws: {quick: 100, standard: 300, paper: 2000}
