from tmmcalc.apps.cli import main

main()
