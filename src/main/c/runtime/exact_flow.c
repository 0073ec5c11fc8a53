/* The exact flow of a small unit over a step, as products with z = (x, the moments of u):
 *
 *     (x_end - x, the moments of y) = z' response,    the loss = z' loss z
 *
 * Keeping x_end - x apart from x saves its digits. A short step comes from a Taylor series, and
 * a longer one from two of half its length. All are kept, since a master that controls its error
 * halves and doubles its step. */

enum { KEPT_FLOWS = 64, MOST_STAGES = MOST_MOMENTS + 5 };

/* The largest step, times the rate, that the series is used for. */
#define SERIES_REACH 0.5

/* Beyond this, so many doublings have gone before that their round-off would show in the energy. */
#define BALANCED_BEYOND 128

typedef struct {
  double span; /* 0 while it is empty */
  uint64_t used;
  Dense response, loss;
  bool has_loss; /* a step that is only looked at needs none */
} Flow;

typedef struct {
  const Solver *solver;
  int states, ports, moments;
  int size;  /* of z */
  int lossy; /* the number of efforts that R acts on */
  double rate;
  Dense generator; /* the rows of A', then those of B' */
  Dense outputs; /* (I, Q B), as the columns of a response; then a row of feedthrough for each input
                  */
  Dense efforts; /* the columns of Q that R acts on, with such rows too */
  Dense r;       /* R, for those alone */
  Dense q;
  bool diagonal; /* whether Q is */
  Restriction halves[2];
  Dense joining[2]; /* the moments of y over each half, times this, add up to those of the whole */
  Dense work[3];
  Flow flows[KEPT_FLOWS], *last;
  uint64_t uses;
  Pool *pool;
} ExactFlow;

static bool has_exact_flow(const Model *model) {
  return model->states + MOST_MOMENTS * model->ports <= LARGEST_DENSE;
}

/* The column of a response at which the moments of y begin. */
static int first_output(const ExactFlow *self) { return padded(self->states); }

static int response_columns(const ExactFlow *self) {
  return first_output(self) + self->moments * self->ports;
}

static Dense scratch(const ExactFlow *self, int which, int rows, int columns) {
  Dense matrix = {self->work[which].at, padded(columns)};
  clear_dense(matrix, rows);
  return matrix;
}

static void change_coordinates(const ExactFlow *self, double *x, bool back) {
  if (self->solver->shifted.change) self->solver->shifted.change(self->solver, x, back);
}

/* Reads the matrices off the solver, column by column. */
static void read_matrices(ExactFlow *self, const Solver *solver) {
  const Model *model = solver->model;
  int n = self->states, width = effort_count(model), lossy[LARGEST_DENSE];
  double unit[LARGEST_DENSE] = {0};
  Dense r = scratch(self, 0, width, width);
  for (int j = 0; j < width; unit[j++] = 0) {
    unit[j] = 1;
    solver->methods.resist(solver, unit, row_of(r, j));
    if (dot(row_of(r, j), row_of(r, j), width) != 0 || row_of(r, j)[j] != 0)
      lossy[self->lossy++] = j;
  }
  self->r = take_dense(self->pool, self->lossy, self->lossy);
  self->efforts = take_dense(self->pool, n + self->ports, self->lossy);
  if (self->pool->failed) return;
  for (int i = 0; i < self->lossy; i++) {
    for (int j = 0; j < self->lossy; j++) row_of(self->r, i)[j] = row_of(r, lossy[i])[lossy[j]];
  }
  Dense states = scratch(self, 0, n, n), efforts = scratch(self, 1, n, n);
  for (int j = 0; j < n; j++) {
    double *x = row_of(states, j), *effort = row_of(efforts, j);
    row_of(self->outputs, j)[j] = x[j] = 1;
    change_coordinates(self, x, true);
    meet_constraints(solver, x);
    solver->methods.flow(solver, x, row_of(self->generator, j));
    solver->methods.effort(solver, x, effort);
    const double *resisted = resisted_efforts(solver, x, NULL, effort);
    for (int i = 0; i < self->lossy; i++) row_of(self->efforts, j)[i] = resisted[lossy[i]];
    for (int port = 0; port < self->ports; port++)
      row_of(self->outputs, j)[n + port] = port_output(model, port, x, effort);
  }
  for (int j = 0; model->pencil.feedthrough && j < self->ports; unit[n + j++] = 0) {
    unit[n + j] = 1;
    const double *resisted = resisted_efforts(solver, unit, unit + n, NULL);
    for (int i = 0; i < self->lossy; i++) row_of(self->efforts, n + j)[i] = resisted[lossy[i]];
    for (int port = 0; port < self->ports; port++)
      row_of(self->outputs, n + j)[n + port] = fed_through(model, port, unit + n);
  }
  for (int port = 0; port < self->ports; port++)
    add_column(1, &solver->model->b, port, row_of(self->generator, n + port));
  for (int j = 0; j < n + self->ports; j++)
    change_coordinates(self, row_of(self->generator, j), false);
  Dense columns = scratch(self, 2, n, n);
  transpose(states, n, n, columns);
  add_matrix_product(n, n, n, efforts, columns, self->q);
  self->diagonal = true;
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < i; j++) self->diagonal &= row_of(self->q, i)[j] == 0;
  }
}

/* NULL if out of memory. */
static ExactFlow *new_exact_flow(const Solver *solver, int moments, double rate, Pool *pool) {
  ExactFlow *self = take(pool, 1, sizeof *self);
  if (!self) return NULL;
  int n = self->states = solver->model->states, ports = self->ports = solver->model->ports;
  self->moments = moments;
  self->size = n + moments * ports;
  self->solver = solver;
  self->rate = rate;
  self->pool = pool;
  self->last = self->flows;
  self->generator = take_dense(pool, n + ports, n);
  self->outputs = take_dense(pool, n + ports, n + ports);
  self->q = take_dense(pool, n, n);
  for (int i = 0; i < 2; i++) {
    self->halves[i] = equal_part(moments, i, 2);
    self->joining[i] = take_dense(pool, moments * ports, moments * ports);
    for (int j = 0; !pool->failed && j < moments * ports; j++) {
      for (int k = 0; k < moments; k++)
        row_of(self->joining[i], j)[k * ports + j % ports] =
            self->halves[i].entry[j / ports][k] / 2;
    }
  }
  for (int i = 0; i < 3; i++) self->work[i] = take_dense(pool, self->size, response_columns(self));
  if (!pool->failed) read_matrices(self, solver);
  return pool->failed ? NULL : self;
}

/* Term j of the series for what is observed of the state, x' O. With T the integration of moments,
 * its moment l is T^j[l][0] x' (d A')^j O + sum over k of T^j[l][k] u_k' d B' (d A')^(j-1) O. */
typedef struct {
  int j, stages, columns;
  double span, size;
  double power[MOST_STAGES + 1][MOST_MOMENTS]; /* T^j */
  Dense term;                                  /* those rows for x, then those for a port each */
} Series;

/* The loss is quadratic in moments that fall off sixtyfold each beyond those of u. */
static int stage_count(const ExactFlow *self) { return self->moments < 3 ? 8 : self->moments + 5; }

static Series first_term(const ExactFlow *self, double span, Dense observed, int columns) {
  Series series = {.stages = stage_count(self), .columns = columns, .span = span, .size = 1};
  for (int k = 0; k < self->moments; k++) series.power[k][k] = 1;
  series.term = scratch(self, 0, self->states + self->ports, columns);
  add_scaled(1, observed, self->states + self->ports, columns, series.term);
  return series;
}

/* False once the terms are below round-off. An input, and a state that stores no energy, each lag
 * by one term. */
static bool next_term(const ExactFlow *self, Series *series) {
  int rows = self->states + self->ports, j = ++series->j;
  if (j > 2) series->size *= series->span * self->rate / (j - 1);
  if (series->size < 0x1p-55) return false;
  Dense next = scratch(self, j % 2, rows, series->columns);
  add_matrix_product(rows, self->states, series->columns, self->generator, series->term, next);
  for (int i = 0; i < rows * next.stride; i++) next.at[i] *= series->span;
  series->term = next;
  double before[MOST_MOMENTS];
  for (int l = 0; l < series->stages; l++) {
    double down = l == 0 ? 0.5 : xi(l), up = xi(l + 1);
    for (int k = 0; k < self->moments; k++) {
      double own = series->power[l][k];
      series->power[l][k] = down * (l == 0 ? own : before[k]) - up * series->power[l + 1][k];
      before[k] = own;
    }
  }
  return true;
}

/* Adds some columns of a term to a matrix with a row for each entry of z. */
static void add_series_term(const ExactFlow *self, const double *weights, Dense term, int columns,
                            Dense to) {
  int n = self->states, ports = self->ports;
  add_scaled(weights[0], term, n, columns, to);
  for (int k = 0; k < self->moments; k++)
    add_scaled(weights[k], from(term, n, 0), ports, columns, from(to, n + k * ports, 0));
}

static void sum_response(const ExactFlow *self, double span, Dense response) {
  int n = self->states, ports = self->ports;
  Series series = first_term(self, span, self->outputs, n + ports);
  double end[MOST_MOMENTS] = {0}; /* an integral's last value is the mean of what it integrates */
  do {
    add_series_term(self, end, series.term, n, response);
    for (int l = 0; l < self->moments; l++) {
      add_series_term(self, series.power[l], from(series.term, 0, n), ports,
                      from(response, 0, first_output(self) + l * ports));
    }
    copy_reals(end, series.power[0], MOST_MOMENTS);
  } while (next_term(self, &series));
}

/* d times the sum of e_l' R e_l, over the moments of the efforts. False if out of memory. */
static bool sum_loss(const ExactFlow *self, double span, Dense loss) {
  int size = self->size, lossy = self->lossy;
  Series series = first_term(self, span, self->efforts, lossy);
  Pool pool = {0};
  Dense moments[MOST_STAGES];
  for (int l = 0; l < series.stages; l++) moments[l] = take_dense(&pool, size, lossy);
  bool ok = !pool.failed;
  for (bool more = ok; more; more = next_term(self, &series)) {
    for (int l = 0; l < series.stages; l++)
      add_series_term(self, series.power[l], series.term, padded(lossy), moments[l]);
  }
  for (int l = series.stages - 1; ok && l >= 0; l--) {
    Dense efforts = scratch(self, 0, lossy, size), forces = scratch(self, 1, lossy, size);
    transpose(moments[l], size, lossy, efforts);
    add_matrix_product(lossy, lossy, size, self->r, efforts, forces);
    add_upper_product(size, lossy, moments[l], forces, loss);
  }
  for (int i = 0; i < size * loss.stride; i++) loss.at[i] *= span;
  release(&pool);
  return ok;
}

/* Adds to `to` a matrix with rows for the z of one half, as rows for the z of the whole step, but
 * as if the state had not moved. */
static void add_half(const ExactFlow *self, int half, Dense matrix, int columns, Dense to) {
  int n = self->states, ports = self->ports;
  add_scaled(1, matrix, n, padded(columns), to);
  for (int l = 0; l < self->moments; l++) {
    for (int k = l; k < self->moments; k++) {
      add_scaled(self->halves[half].entry[l][k], from(matrix, n + l * ports, 0), ports,
                 padded(columns), from(to, n + k * ports, 0));
    }
  }
}

static void double_response(const ExactFlow *self, Dense half, Dense whole) {
  int n = self->states, columns = response_columns(self), y = first_output(self);
  Dense parts[2];
  for (int i = 0; i < 2; i++) {
    parts[i] = scratch(self, i, self->size, columns);
    add_half(self, i, half, columns, parts[i]);
  }
  add_matrix_product(self->size, n, columns, parts[0], half, parts[1]);
  for (int i = 0; i < 2; i++) {
    add_scaled(1, parts[i], self->size, y, whole);
    add_matrix_product(self->size, columns - y, columns - y, from(parts[i], 0, y), self->joining[i],
                       from(whole, 0, y));
  }
}

static void double_loss(const ExactFlow *self, const Flow *half, Dense whole) {
  int n = self->states, size = self->size;
  Dense moved = scratch(self, 2, size, n);
  add_half(self, 0, half->response, n, moved);
  for (int i = 0; i < 2; i++) {
    Dense left = scratch(self, 0, size, size), right = scratch(self, 1, size, size);
    add_half(self, i, half->loss, size, left);
    if (i == 1) add_matrix_product(size, n, size, moved, half->loss, left);
    transpose(left, size, size, right);
    add_half(self, i, right, size, whole);
    if (i == 1) add_upper_product(size, n, moved, right, whole);
  }
}

/* Each doubling doubles the error in the size of an undamped mode. With the defect of the energy
 * balance, F = T Q T' - Q + 2 loss for T = I + E, a Newton step removes it: the rows for x are
 * multiplied by I - F Q^-1 / 2. Only a diagonal Q has an inverse that is good to round-off. */
static void restore_balance(const ExactFlow *self, const Flow *flow) {
  int n = self->states, columns = response_columns(self);
  Dense e = flow->response, qe = scratch(self, 0, n, n), defect = scratch(self, 1, n, n);
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < n; j++) row_of(qe, i)[j] = row_of(self->q, i)[i] * row_of(e, j)[i];
  }
  add_upper_product(n, n, e, qe, defect);
  if (self->lossy) add_scaled(2, flow->loss, n, n, defect);
  mirror(defect, n);
  for (int j = 0; j < n; j++) {
    double q = row_of(self->q, j)[j], factor = q > 0 ? -0.5 / q : 0;
    for (int i = 0; i < n; i++)
      row_of(defect, i)[j] =
          factor * (row_of(defect, i)[j] + (row_of(qe, i)[j] + row_of(qe, j)[i]));
  }
  Dense correction = scratch(self, 0, n, columns);
  add_scaled(1, defect, n, n, correction);
  add_matrix_product(n, n, columns, defect, e, correction);
  add_scaled(1, correction, n, padded(columns), e);
}

/* The flow over this span if it is kept, and else the one that has been unused for longest. */
static Flow *place_of(ExactFlow *self, double span) {
  if (self->last->span == span) return self->last;
  Flow *oldest = self->flows;
  for (Flow *flow = self->flows; flow < self->flows + KEPT_FLOWS; flow++) {
    if (flow->span == span) return flow;
    if (flow->used < oldest->used) oldest = flow;
  }
  return oldest;
}

/* Empties a matrix of a flow, and takes its memory on first use. */
static bool renew(ExactFlow *self, Dense *matrix, int rows, int columns) {
  if (matrix->at) {
    clear_dense(*matrix, rows);
  } else {
    *matrix = take_dense(self->pool, rows, columns);
  }
  return matrix->at;
}

/* NULL if out of memory or out of range. */
static const Flow *flow_over(ExactFlow *self, double span, bool with_loss) {
  Flow *flow = place_of(self, span);
  const Flow *half = NULL;
  bool to_balance = flow->span != span && self->diagonal && span * self->rate > BALANCED_BEYOND;
  with_loss |= to_balance;
  if ((flow->span != span || (with_loss && !flow->has_loss)) &&
      !(span * self->rate <= SERIES_REACH)) {
    half = span * self->rate < 0x1p200 ? flow_over(self, span / 2, with_loss) : NULL;
    if (!half) return NULL;
    flow = place_of(self, span);
  }
  if (flow->span != span) {
    if (!renew(self, &flow->response, self->size, response_columns(self))) return NULL;
    if (half) {
      double_response(self, half->response, flow->response);
    } else {
      sum_response(self, span, flow->response);
    }
    flow->span = span;
    flow->has_loss = self->lossy == 0;
  }
  if (with_loss && !flow->has_loss) {
    if (!renew(self, &flow->loss, self->size, self->size)) return NULL;
    if (half) {
      double_loss(self, half, flow->loss);
    } else if (!sum_loss(self, span, flow->loss)) {
      return NULL;
    }
    mirror(flow->loss, self->size);
    flow->has_loss = true;
  }
  if (to_balance) restore_balance(self, flow);
  flow->used = ++self->uses;
  return self->last = flow;
}

/* An advance, as `Advance` describes it. */
static bool flow_exactly(ExactFlow *self, const Advance *advance) {
  const Flow *flow = flow_over(self, advance->span, advance->loss);
  if (!flow) return false;
  int n = self->states, inputs = advance->u ? self->size - n : 0;
  int skipped = advance->end ? 0 : first_output(self);
  double z[LARGEST_DENSE + TILE], out[LARGEST_DENSE + 2 * TILE];
  while (inputs > 0 && advance->u[inputs - 1] == 0) inputs--;
  copy_reals(z, advance->x, (size_t)n);
  change_coordinates(self, z, false);
  if (inputs > 0) copy_reals(z + n, advance->u, (size_t)inputs);
  clear_reals(z + n + inputs, TILE);
  combine_rows(n + inputs, response_columns(self) - skipped, z, from(flow->response, 0, skipped),
               out + skipped);
  copy_reals(advance->y, out + first_output(self), (size_t)(self->size - n));
  if (advance->loss) *advance->loss = self->lossy ? symmetric_form(n + inputs, z, flow->loss) : 0;
  if (!advance->end) return true;
  change_coordinates(self, out, true);
  for (int i = 0; i < n; i++) advance->end[i] = flush(advance->x[i] + out[i]);
  return true;
}

/* Z and W, column by column. */
static bool exact_responses(ExactFlow *self, double span, double *z, double *w) {
  const Flow *flow = flow_over(self, span, false);
  if (!flow) return false;
  int n = self->states, m = self->size - n;
  Dense rows = from(flow->response, n, 0); /* of G', and then of Z' */
  Dense g = scratch(self, 0, m, n), columns = scratch(self, 1, n, m), qg = scratch(self, 2, n, m);
  add_scaled(1, rows, m, n, g);
  transpose(g, m, n, columns);
  add_matrix_product(n, n, m, self->q, columns, qg);
  Dense both = scratch(self, 1, m, m);
  add_upper_product(m, n, g, qg, both);
  mirror(both, m);
  for (int j = 0; j < m; j++) {
    copy_reals(z + j * m, row_of(rows, j) + first_output(self), (size_t)m);
    copy_reals(w + j * m, row_of(both, j), (size_t)m);
  }
  return true;
}
