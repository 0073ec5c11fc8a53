package portsplit.fmi;

/** The time and the continuous states of a Model Exchange instance. */
public final class ContinuousStates {
  /** What an FMU asks for when a step is complete. */
  public enum Request {
    NOTHING,
    EVENT,
    STOP
  }

  private final Instance instance;

  public ContinuousStates(Instance instance, int count) {
    this.instance = instance;
    instance.require("fmi2SetTime", "fmi2CompletedIntegratorStep");
    if (count > 0) {
      instance.require(
          "fmi2SetContinuousStates",
          "fmi2GetContinuousStates",
          "fmi2GetNominalsOfContinuousStates");
    }
  }

  public void setTime(double time) {
    instance.call("fmi2SetTime", time);
  }

  public void set(double[] states) {
    instance.vector("fmi2SetContinuousStates", states);
  }

  public void get(double[] states) {
    instance.vector("fmi2GetContinuousStates", states);
  }

  public void nominals(double[] nominals) {
    instance.vector("fmi2GetNominalsOfContinuousStates", nominals);
  }

  /** Sets the states and gets their derivatives. Returns false if the FMU discards them. */
  public boolean derivatives(double[] states, double[] rates) {
    return instance.attempt("fmi2SetContinuousStates", states, (long) states.length)
        && instance.attempt("fmi2GetDerivatives", rates, (long) rates.length);
  }

  /** Tells the FMU that the integrator has accepted a step. */
  public Request completeStep() {
    int[] event = {0};
    int[] terminate = {0};
    instance.call("fmi2CompletedIntegratorStep", 1, event, terminate);
    return terminate[0] != 0 ? Request.STOP : event[0] != 0 ? Request.EVENT : Request.NOTHING;
  }
}
