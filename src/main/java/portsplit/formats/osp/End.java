package portsplit.formats.osp;

import portsplit.fmi.description.PhysicalUnit;
import portsplit.fmi.description.ScalarVariable;

/** One end of a connection of one value. */
sealed interface End {
  boolean gives();

  /** Its name in the network, or for a signal in messages. */
  String name();

  /**
   * A variable of a simulator.
   *
   * @param physicalUnit the FMU's, or else that of the OspModelDescription
   */
  record Variable(String unit, ScalarVariable scalar, PhysicalUnit physicalUnit) implements End {
    @Override
    public boolean gives() {
      return scalar.output() || scalar.causality().equals("calculatedParameter");
    }

    @Override
    public String name() {
      return unit + "." + scalar.name();
    }
  }

  /**
   * A signal of a function.
   *
   * @param input which input it is, counted from 0; {@link #OUT} for the output
   * @param element its place in a vector
   */
  record Signal(Function function, int input, int element) implements End {
    static final int OUT = -1;

    @Override
    public boolean gives() {
      return input == OUT;
    }

    @Override
    public String name() {
      return function.nameOf(this);
    }
  }
}
