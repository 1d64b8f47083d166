"""How much input is taken. Each is far above real use; docs/errors.md states them."""

VARIANT_BYTES = 200_000
KEYS = 2000
NESTING = 12  # of tables and lists in a variant file
PARAMETERS = 500
GROUPS = 20
POINTS = 200
CHAIN_PAIRS = 40
LOADS = 40
DIAGRAM_POINTS = 50
SCHEDULE_POINTS = 150  # of a load against the crank's angle
DIVISIONS = (6, 36)  # of a turn
STUDIED = 12  # positions that are worked in full
RECIPES = 8
STAGES = 8
CAMS = 6
TURNS = 500  # of an unsteady motion
UNBALANCES = 12
NUMBER = 1e9
CRANKS_ACROSS = 100_000  # the size of a linkage that is to be drawn, in lengths of its crank

EXPRESSION_LENGTH = 500
EXPRESSION_DEPTH = 50
POWER = 100
CHAIN = 50  # of parameters, each defined by the next

TABLE_BYTES = 2_000_000
UNPACKED_BYTES = 20_000_000
TABLE_ROWS = 5000
TABLE_COLUMNS = 2000
TABLE_CELLS = 200_000

FAULTS_SHOWN = 50
REQUEST_BYTES = 3_000_000  # to the web page: a table and a variant file, in base64
