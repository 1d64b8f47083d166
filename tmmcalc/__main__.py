from tmmcalc.cli import main

main()
