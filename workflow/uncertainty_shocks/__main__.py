from uncertainty_shocks.launcher.main import main

main()
