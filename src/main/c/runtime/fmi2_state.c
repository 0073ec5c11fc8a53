/* Saved states. Serialized, one is: "PSPLITST", the format version, the GUID, the type, the mode,
 * the instance's values, x in the model's order, the start values of x, the values for moments, and
 * a CRC-32. Whole numbers have four bytes, reals have eight, and both are little-endian. Version 1
 * ends after x, and version 2 after the start values. */

#define STATE_MAGIC "PSPLITST"
enum { STATE_VERSION = 3 };

typedef struct {
  char guid[GUID_LENGTH];
  fmi2Type type;
  Mode mode;
  double reals[];
} SavedState;

/* Where the start values begin among the reals. */
static size_t saved_start(const Instance *self) {
  return self->value_count + (size_t)self->model.states;
}

static size_t saved_moments(const Instance *self) {
  return saved_start(self) + (size_t)self->model.states;
}

static size_t saved_reals(const Instance *self) {
  return saved_moments(self) + self->moments.value_count;
}

static size_t serialized_size(const Instance *self) {
  return MAGIC_LENGTH + GUID_LENGTH + 4 * 4 + 8 * saved_reals(self);
}

static SavedState *new_saved(Instance *self) {
  SavedState *saved = malloc(sizeof(SavedState) + saved_reals(self) * sizeof(double));
  if (!enough_memory(self, saved)) return NULL;
  memcpy(saved->guid, self->model.guid, GUID_LENGTH);
  saved->type = self->type;
  return saved;
}

static bool is_own(Instance *self, const SavedState *saved) {
  if (!not_null(self, saved)) return false;
  if (memcmp(saved->guid, self->model.guid, GUID_LENGTH) == 0 && saved->type == self->type)
    return true;
  fail(self, "the state was saved by another model or interface type");
  return false;
}

EXPORTED fmi2Status fmi2GetFMUstate(fmi2Component component, fmi2FMUstate *handle) {
  Instance *self = enter(component, "fmi2GetFMUstate", ANY_MODE);
  if (!self || !not_null(self, handle)) return fmi2Error;
  SavedState *saved = *handle ? *handle : new_saved(self);
  if (!saved || !is_own(self, saved)) return fmi2Error;
  saved->mode = self->mode;
  copy_reals(saved->reals, self->values, self->value_count);
  for (int i = 0; i < self->model.states; i++)
    saved->reals[self->value_count + (size_t)i] = *state(self, i);
  copy_reals(saved->reals + saved_start(self), self->start, (size_t)self->model.states);
  copy_reals(saved->reals + saved_moments(self), self->moments.values, self->moments.value_count);
  *handle = saved;
  return fmi2OK;
}

EXPORTED fmi2Status fmi2SetFMUstate(fmi2Component component, fmi2FMUstate handle) {
  Instance *self = enter(component, "fmi2SetFMUstate", ANY_MODE);
  const SavedState *saved = handle;
  if (!self || !is_own(self, saved)) return fmi2Error;
  size_t parameter_bytes = (size_t)self->model.first[QUANTITIES] * sizeof(double);
  bool same = memcmp(self->parameters, saved->reals + (self->parameters - self->values),
                     parameter_bytes) == 0;
  self->cached &= same ? HAS_PARAMETERS | HAS_RATE | HAS_M : 0;
  self->mode = saved->mode;
  copy_reals(self->values, saved->reals, self->value_count);
  copy_reals(self->moments.values, saved->reals + saved_moments(self), self->moments.value_count);
  for (int i = 0; i < self->model.states; i++)
    *state(self, i) = saved->reals[self->value_count + (size_t)i];
  copy_reals(self->start, saved->reals + saved_start(self), (size_t)self->model.states);
  return fmi2OK;
}

EXPORTED fmi2Status fmi2FreeFMUstate(fmi2Component component, fmi2FMUstate *handle) {
  if (!enter(component, "fmi2FreeFMUstate", ANY_MODE)) return fmi2Error;
  if (handle) {
    free(*handle);
    *handle = NULL;
  }
  return fmi2OK;
}

EXPORTED fmi2Status fmi2SerializedFMUstateSize(fmi2Component component, fmi2FMUstate handle,
                                               size_t *size) {
  Instance *self = enter(component, "fmi2SerializedFMUstateSize", ANY_MODE);
  if (!self || !is_own(self, handle) || !not_null(self, size)) return fmi2Error;
  *size = serialized_size(self);
  return fmi2OK;
}

static unsigned char *write_bits(unsigned char *to, uint64_t bits, int bytes) {
  for (int i = 0; i < bytes; i++) *to++ = (unsigned char)(bits >> 8 * i);
  return to;
}

static unsigned char *write_text(unsigned char *to, const char *text, size_t length) {
  return (unsigned char *)memcpy(to, text, length) + length;
}

EXPORTED fmi2Status fmi2SerializeFMUstate(fmi2Component component, fmi2FMUstate handle,
                                          fmi2Byte bytes[], size_t size) {
  Instance *self = enter(component, "fmi2SerializeFMUstate", ANY_MODE);
  const SavedState *saved = handle;
  if (!self || !is_own(self, saved) || !not_null(self, bytes)) return fmi2Error;
  if (size < serialized_size(self)) {
    return fail(self, "expected room for %.0f bytes, but got %.0f", (double)serialized_size(self),
                (double)size);
  }
  unsigned char *start = (unsigned char *)bytes, *to = write_text(start, STATE_MAGIC, MAGIC_LENGTH);
  to = write_bits(to, STATE_VERSION, 4);
  to = write_text(to, saved->guid, GUID_LENGTH);
  to = write_bits(to, saved->type, 4);
  to = write_bits(to, saved->mode, 4);
  for (size_t i = 0; i < saved_reals(self); i++) {
    uint64_t bits;
    memcpy(&bits, &saved->reals[i], sizeof bits);
    to = write_bits(to, bits, 8);
  }
  write_bits(to, checksum(start, (size_t)(to - start)), 4);
  return fmi2OK;
}

static bool is_between(double value, int least, int most) {
  return value >= least && value <= most;
}

EXPORTED fmi2Status fmi2DeSerializeFMUstate(fmi2Component component, const fmi2Byte bytes[],
                                            size_t size, fmi2FMUstate *handle) {
  Instance *self = enter(component, "fmi2DeSerializeFMUstate", ANY_MODE);
  if (!self || !not_null(self, bytes && handle)) return fmi2Error;
  const unsigned char *start = (const unsigned char *)bytes;
  Reader reader = {start, start + size, false};
  if (!read_text(&reader, STATE_MAGIC, MAGIC_LENGTH))
    return fail(self, "this is not a Portsplit state");
  unsigned version = (unsigned)read_bits(&reader, 4);
  if ((version < 1 || version > STATE_VERSION) && !reader.damaged) {
    return fail(self, "expected a state of format version 1 to %d, but got version %u",
                STATE_VERSION, version);
  }
  size_t reals = version == 1   ? saved_start(self)
                 : version == 2 ? saved_moments(self)
                                : saved_reals(self);
  size_t expected = serialized_size(self) - 8 * (saved_reals(self) - reals);
  if (size >= MAGIC_LENGTH + 4 + GUID_LENGTH + 4 &&
      (!read_text(&reader, self->model.guid, GUID_LENGTH) || read_bits(&reader, 4) != self->type)) {
    return fail(self, "the state was saved by another model or interface type");
  }
  if (size < expected)
    return fail(self, "the state is cut off: expected %.0f bytes, but got %.0f", (double)expected,
                (double)size);
  SavedState *saved = new_saved(self);
  if (!saved) return fmi2Error;
  saved->mode = (Mode)read_int(&reader, FAILED);
  copy_reals(saved->reals + saved_start(self), self->model.start_state, (size_t)self->model.states);
  double *moments = saved->reals + saved_moments(self);
  clear_reals(moments, self->moments.value_count);
  for (size_t i = 0; i < reals; i++) saved->reals[i] = read_real(&reader);
  Reader checked = {start, start + expected, false};
  if (!read_checksum(&checked) || reader.damaged ||
      !is_between(saved->reals[SUBSTEPS], 1, MOST_SUBSTEPS) ||
      !is_between(saved->reals[ADVANCES], 1, MOST_SUBSTEPS) ||
      !is_between(moments[MOMENT_COUNT], self->model.coupling.moments, MOST_MOMENTS) ||
      !is_between(moments[GAUSS_STEPS], 0, MOST_SUBSTEPS) ||
      !is_between(moments[NEXT_GAUSS_STEPS], 0, MOST_SUBSTEPS)) {
    free(saved);
    return fail(self, "the state is damaged");
  }
  *handle = saved;
  return fmi2OK;
}
