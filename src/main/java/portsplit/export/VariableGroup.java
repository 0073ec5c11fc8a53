package portsplit.export;

/** The groups of Real variables, in the order of src/main/c/runtime/variables.c. */
enum VariableGroup {
  LEDGER(0),
  STEPPING(1),
  PARAMETER(2),
  STATE(3),
  DERIVATIVE(4),
  PORT_U(5),
  PORT_Y(6),
  PORT_IMPULSE(7),
  PORT_MEAN(8),
  PORT_A(9),
  PORT_M(10),
  PORT_Z(11),
  PORT_AHEAD(12),
  OWN_CLOCK(13),
  FROM_AHEAD(14),
  FROM_CLOCK(15),
  START(16),
  MOMENTS(17),
  U_MOMENT(18),
  A_MOMENT(19),
  ZU(20),
  WU(21);

  private final int first;

  VariableGroup(int number) {
    first = number * 100_000_000;
  }

  /** The value reference of a variable of this group. */
  int reference(int index) {
    return first + index;
  }
}
