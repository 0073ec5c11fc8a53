/* Stands for a Modelica tool: it makes a component's external calls in the order that omc does.
 * Arguments: folder, identifier, GUID, the three value references, and the counts of states, ports
 * and parameters; then that many numbers x, u and parameters. Prints the rates, energy and loss. */
#include "binding.c"

void ModelicaFormatError(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vprintf(format, arguments);
  va_end(arguments);
  exit(3);
}

int main(int count, char **words) {
  int states = atoi(words[7]), ports = atoi(words[8]);
  double numbers[64], rates[64], rest[64] = {0}, energy, loss;
  for (int i = 10; i < count; i++) numbers[i - 10] = atof(words[i]);
  void *fmu = portsplit1_open("model.unit", words[1], words[2], words[3], states, ports,
                              numbers + states + ports, atoi(words[9]), atoi(words[4]),
                              atoi(words[5]), atoi(words[6]));
  /* Rates kept from other states, or an input that stayed in the FMU, would show in the last round.
   */
  for (int round = 0; round < 2; round++) {
    for (int i = 0; i < states; i++) {
      if (i) portsplit1_rate(fmu, 1, rest);
      rates[i] = portsplit1_rate(fmu, i + 1, numbers);
    }
    portsplit1_ledger(fmu, numbers, numbers + states, &energy, &loss);
  }
  portsplit1_close(fmu);
  for (int i = 0; i < states; i++) printf("%.17g ", rates[i]);
  printf("%.17g %.17g", energy, loss);
  return 0;
}
