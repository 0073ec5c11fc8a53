package portsplit.export.modelica;

/** The states first, first + stride and so on, as one array. */
record States(String name, int first, int stride, int count) {
  int index(int entry) {
    return first + entry * stride;
  }
}
