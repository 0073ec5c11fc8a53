/* Stands in for a host's own FMI header: it gives the types, and says so by defining fmi2Version. */
#include "fmi2.h"
#undef PORTSPLIT_FMI2_H
#undef EXPORTED
#define fmi2Version "2.0"
