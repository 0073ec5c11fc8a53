/* A library that lies beside the test FMU's binary. */
double neighbour(void) { return 0.5; }
