from artifact.cli.app import main

main()
