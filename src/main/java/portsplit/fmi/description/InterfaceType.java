package portsplit.fmi.description;

/** The two sides that an FMU can offer. */
public enum InterfaceType {
  MODEL_EXCHANGE,
  CO_SIMULATION
}
