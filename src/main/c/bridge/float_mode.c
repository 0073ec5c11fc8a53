/* The rounding, flushing and trapping of floating-point numbers. fegetenv would cost more than a
 * small FMU's step. A mode is never 0. */
#include <stdint.h>

#define MODE_KNOWN ((uint64_t)1 << 63)

#if defined(__x86_64__)
static uint64_t float_mode(void) {
  uint32_t vector;
  uint16_t x87;
  __asm__ volatile("stmxcsr %0; fnstcw %1" : "=m"(vector), "=m"(x87));
  return MODE_KNOWN | (uint64_t)x87 << 32 | (vector & ~0x3fu); /* less the exception flags */
}

static void set_float_mode(uint64_t mode) {
  uint32_t vector = (uint32_t)mode;
  uint16_t x87 = (uint16_t)(mode >> 32);
  __asm__ volatile("fnclex; ldmxcsr %0; fldcw %1" : : "m"(vector), "m"(x87));
}
#else
static uint64_t float_mode(void) {
  uint64_t control;
  __asm__ volatile("mrs %0, fpcr" : "=r"(control));
  return MODE_KNOWN | control;
}

static void set_float_mode(uint64_t mode) {
  __asm__ volatile("msr fpcr, %0" : : "r"(mode & ~MODE_KNOWN));
}
#endif
