/* The one function of a Modelica tool that the binding calls. */
void ModelicaFormatError(const char *format, ...) __attribute__((noreturn));
