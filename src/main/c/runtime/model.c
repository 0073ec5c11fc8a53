/* The model in resources/model.bin, as portsplit.export.ModelFile writes it. */

#define MODEL_MAGIC "PSPLITMD"
enum { MODEL_VERSION = 3, MAGIC_LENGTH = 8, GUID_LENGTH = 38 };
enum { MOST_STATES = 10000000, MOST_PORTS = 256, MOST_SUBSTEPS = 1000000, MOST_MOMENTS = 8 };

typedef enum { MATRICES, SPRING, CHAIN, DESCRIPTOR } Kind;
typedef enum { MASS, STIFFNESS, DAMPING, COUPLING_STIFFNESS, QUANTITIES } Quantity;

/* constant + amplitude sin(2 pi frequency t), or linear interpolation if there are points. */
typedef struct {
  double constant, amplitude, frequency;
  int points;
  double *times, *values;
} Signal;

/* The start value of an input that takes a neighbour's `ahead`. */
#define NOT_CONNECTED 1e300

/* What a unit needs to couple itself to its neighbours. */
typedef struct {
  double step; /* 0 in an ordinary FMU */
  int moments; /* of each port and signal; 0 for Strang splitting, which takes one value of each */
  int own;     /* the length of its `ahead` */
  int neighbours, links, signals;
  Sparse s;            /* its rows of S: u = s (own ahead, the neighbours' ahead, the signals) */
  double *m;           /* its M as exported */
  double *first_ahead; /* of its own ports and then the links, from the exported start values */
  Signal *signal;
} SelfCoupling;

/* A descriptor or second-order model, with the letters of portsplit.model.Pencil and Constraints:
 *
 *     E x' = A x + E B u,    y = C' x + D u,    energy x' H x / 2,    loss f' W f,  f = F x + G u
 *
 * x meets the constraints as if u were 0, and the states that are shown are x + X u. The Model has
 * H, W and C in the places of Q, R and Q B. */
typedef struct {
  bool feedthrough; /* whether an input acts at once on an output, a state or the loss */
  bool constrained; /* whether some states are algebraic */
  int positions;    /* half of the states in second order, else 0 */
  double rate;
  Sparse terms[3];          /* E, -A and 0; in second order M, D and K */
  Sparse d_rows, jump_rows; /* the transposes of D and X */
  Sparse f, g, t, violation, differential, hidden;
  double *weights, *t_weights; /* of the rows of the terms and of T; NULL where it is definite */
  int *t_order;
} Pencil;

typedef struct {
  char guid[GUID_LENGTH + 1];
  Kind kind;
  int states, ports, substeps;
  double *start_state, *start_input;
  int first[QUANTITIES + 1]; /* where each quantity begins among the parameters, and their number */
  double *parameters;
  Sparse b;
  bool wall;          /* of a chain */
  Sparse a, r, q, qb; /* of the others; a spring's Q is 1, to be scaled by its stiffness */
  int *order;         /* in which to eliminate the states */
  Pencil pencil;
  SelfCoupling coupling;
  int sums; /* further outputs, each a column of these two */
  Sparse sum_of_states, sum_of_inputs;
} Model;

static Sparse read_sparse(Reader *reader, int rows, int columns, Pool *pool) {
  int entries = read_count(reader);
  Sparse matrix = {columns, read_ints(reader, columns + 1, entries, pool), NULL, NULL};
  matrix.row = read_ints(reader, entries, rows - 1, pool);
  matrix.value = read_reals(reader, entries, pool);
  return matrix;
}

static double *read_weights(Reader *reader, int count, Pool *pool) {
  return read_int(reader, 1) ? read_reals(reader, count, pool) : NULL;
}

static void read_pencil(Reader *reader, Model *model, Pool *pool) {
  Pencil *pencil = &model->pencil;
  int n = model->states, ports = model->ports;
  pencil->feedthrough = read_int(reader, 1);
  pencil->constrained = read_int(reader, 1);
  pencil->positions = read_int(reader, 1) * (n / 2);
  pencil->rate = read_real(reader);
  int size = n - pencil->positions;
  for (int i = 0; i < 3; i++) pencil->terms[i] = read_sparse(reader, size, size, pool);
  model->order = read_ints(reader, size, size - 1, pool);
  pencil->weights = read_weights(reader, size, pool);
  model->q = read_sparse(reader, n, n, pool);
  model->r = read_sparse(reader, n + ports, n + ports, pool);
  model->qb = read_sparse(reader, n, ports, pool);
  pencil->d_rows = read_sparse(reader, ports, ports, pool);
  pencil->jump_rows = read_sparse(reader, ports, n, pool);
  pencil->f = read_sparse(reader, n + ports, n, pool);
  pencil->g = read_sparse(reader, n + ports, ports, pool);
  pencil->violation = read_sparse(reader, n, n, pool);
  pencil->differential = read_sparse(reader, n, n, pool);
  pencil->hidden = read_sparse(reader, n, n, pool);
  pencil->t = read_sparse(reader, n, n, pool);
  pencil->t_order = read_ints(reader, n, n - 1, pool);
  pencil->t_weights = read_weights(reader, n, pool);
}

static void read_self_coupling(Reader *reader, int version, int ports, SelfCoupling *coupling,
                               Pool *pool) {
  coupling->step = read_real(reader);
  if (!(coupling->step > 0)) return;
  coupling->moments = version < 2 ? 0 : read_int(reader, MOST_MOMENTS);
  int width = coupling->moments > 0 ? coupling->moments : 1, own = coupling->own = width * ports;
  coupling->neighbours = read_int(reader, MOST_STATES);
  coupling->links = read_count(reader);
  coupling->signals = read_int(reader, MOST_STATES);
  coupling->s = read_sparse(reader, own, own + coupling->links + width * coupling->signals, pool);
  coupling->m = read_reals(reader, ports * ports, pool);
  coupling->first_ahead = read_reals(reader, own + coupling->links, pool);
  coupling->signal = take(pool, (size_t)coupling->signals, sizeof(Signal));
  for (int i = 0; coupling->signal && i < coupling->signals; i++) {
    Signal *signal = &coupling->signal[i];
    signal->constant = read_real(reader);
    signal->amplitude = read_real(reader);
    signal->frequency = read_real(reader);
    signal->points = read_count(reader);
    signal->times = read_reals(reader, signal->points, pool);
    signal->values = read_reals(reader, signal->points, pool);
  }
}

static int parameter_count(const Model *model, Quantity quantity) {
  return model->first[quantity + 1] - model->first[quantity];
}

static bool sizes_agree(const Model *model) {
  if (model->states < 1 || model->substeps < 1) return false;
  if (model->kind != CHAIN) return parameter_count(model, STIFFNESS) == (model->kind == SPRING);
  for (Quantity quantity = MASS; quantity <= DAMPING; quantity++) {
    int count = parameter_count(model, quantity);
    if (count != 1 && count != model->states / 2) return false;
  }
  int sprung = parameter_count(model, COUPLING_STIFFNESS);
  return model->states >= 2 && model->states % 2 == sprung && model->ports == 2 + sprung;
}

static void read_body(Reader *reader, int version, Model *model, Pool *pool) {
  model->kind = (Kind)read_int(reader, version < 2 ? CHAIN : DESCRIPTOR);
  int n = model->states = read_int(reader, MOST_STATES);
  int ports = model->ports = read_int(reader, MOST_PORTS);
  model->substeps = read_int(reader, MOST_SUBSTEPS);
  model->start_state = read_reals(reader, n, pool);
  model->start_input = read_reals(reader, ports, pool);
  for (int i = 0; i < QUANTITIES; i++) model->first[i + 1] = model->first[i] + read_int(reader, n);
  model->parameters = read_reals(reader, model->first[QUANTITIES], pool);
  model->b = read_sparse(reader, n, ports, pool);
  if (model->kind == CHAIN) {
    model->wall = read_int(reader, 1);
  } else if (model->kind == DESCRIPTOR) {
    read_pencil(reader, model, pool);
  } else {
    model->a = read_sparse(reader, n, n, pool);
    model->r = read_sparse(reader, n, n, pool);
    model->q = read_sparse(reader, n, n, pool);
    model->qb = read_sparse(reader, n, ports, pool);
    model->order = read_ints(reader, n, n - 1, pool);
  }
  read_self_coupling(reader, version, ports, &model->coupling, pool);
  if (version < 3) return;
  model->sums = read_int(reader, MOST_STATES);
  model->sum_of_states = read_sparse(reader, n, model->sums, pool);
  model->sum_of_inputs = read_sparse(reader, ports, model->sums, pool);
}

/* Returns NULL, or what is wrong with the file. */
static const char *decode_model(Reader *reader, Model *model, Pool *pool) {
  if (!read_checksum(reader) || !read_text(reader, MODEL_MAGIC, MAGIC_LENGTH)) return "is damaged";
  uint64_t version = read_bits(reader, 4);
  if (version < 1 || version > MODEL_VERSION)
    return "has a format version that this binary does not know";
  for (int i = 0; i < GUID_LENGTH; i++) model->guid[i] = (char)read_bits(reader, 1);
  read_body(reader, (int)version, model, pool);
  if (pool->failed) return "does not fit in memory";
  return reader->damaged || reader->next != reader->end || !sizes_agree(model) ? "is damaged"
                                                                               : NULL;
}

static const char *load_model(const char *uri, Model *model, Pool *pool) {
  Pool file = {0};
  Reader reader;
  bool found = read_resource(uri, "model.bin", &file, &reader);
  const char *problem = found ? decode_model(&reader, model, pool) : "cannot be read";
  release(&file);
  return problem;
}
