/* Factors a sum of sparse matrices with complex factors, such as I - z A or M + z D + z^2 K.
 *
 * A state whose row holds only itself and one other, its leader, is a follower: so a position
 * follows its momentum. Followers are eliminated first, which fills nothing, but would in the
 * symmetric pattern that the fronts have. portsplit.algebra.EliminationOrder counts on this. */

typedef struct {
  const Sparse *matrix; /* NULL for the identity */
  Complex factor;
} Term;

static Entries list_terms(int size, const Term *terms, int count, bool lower_half, Pool *pool) {
  size_t most = 0;
  for (const Term *term = terms; term < terms + count; term++)
    most += (size_t)(term->matrix ? term->matrix->start[size] : size);
  if (most > INT32_MAX) pool->failed = true;
  Entries sum = {size, 0, pool->failed ? NULL : take(pool, most, sizeof(Entry))};
  for (int j = 0; sum.at && j < size; j++) {
    for (const Term *term = terms; term < terms + count; term++) {
      const Sparse *a = term->matrix;
      if (!a) sum.at[sum.count++] = (Entry){j, j, term->factor};
      for (int k = a ? a->start[j] : 0; a && k < a->start[j + 1]; k++) {
        if (a->value[k] != 0 && (!lower_half || a->row[k] >= j))
          sum.at[sum.count++] = (Entry){a->row[k], j, scaled(a->value[k], term->factor)};
      }
    }
  }
  return sum;
}

enum { NO_LEADER = -1, MANY_LEADERS = -2 };

typedef struct {
  int leader;
  bool leads, follows;
  Complex diagonal, link; /* its row */
  double largest;         /* of its column, weighted */
} Follower;

static void find_followers(const Entries *a, const int *order, const double *weights,
                           Follower *states) {
  for (int i = 0; i < a->size; i++) states[i].leader = NO_LEADER;
  for (const Entry *e = a->at; e < a->at + a->count; e++) {
    Follower *row = &states[e->row], *column = &states[e->column];
    if (row == column) {
      row->diagonal = plus(row->diagonal, e->value);
    } else {
      row->leader = row->leader == NO_LEADER || row->leader == e->column ? e->column : MANY_LEADERS;
      row->link = plus(row->link, e->value);
      double weighted = size_of(e->value) * weights[e->row];
      if (weighted > column->largest) column->largest = weighted;
    }
  }
  for (int k = 0; k < a->size; k++) {
    Follower *state = &states[order[k]];
    double pivot = size_of(state->diagonal);
    state->follows = state->leader >= 0 && !state->leads && !states[state->leader].follows &&
                     pivot > 0 && isfinite(pivot) &&
                     pivot * weights[order[k]] >= PIVOT_THRESHOLD * state->largest;
    if (state->follows) states[state->leader].leads = true;
  }
}

static void set_row(int parts, Trapezoid *side, int i, int index, Complex value) {
  side->index[i] = index;
  store(parts, trapezoid_column(parts, side, 1, 0), i, value);
}

/* Makes each follower a supernode, and adds its column to its leader's. `a` is listed by columns.
 */
static void eliminate_followers(Lu *lu, Entries *a, const Follower *states, Slab *slab) {
  int kept = 0;
  for (int first = 0, end = 0; first < a->count; first = end) {
    int j = a->at[first].column, size = 1;
    const Follower *state = &states[j];
    for (; end < a->count && a->at[end].column == j; end++) size += a->at[end].row != j;
    if (!state->follows) {
      for (int e = first; e < end; e++) {
        if (!states[a->at[e].row].follows) a->at[kept++] = a->at[e];
      }
      continue;
    }
    Supernode *node = &lu->supernode[lu->supernodes++];
    *node = (Supernode){
        1, {cut_trapezoid(slab, lu->parts, size, 1), cut_trapezoid(slab, lu->parts, 2, 1)}};
    if (slab->pool->failed) return;
    Complex inverse = inverse_of(state->diagonal), ratio = product(state->link, inverse);
    for (int s = 0; s < 2; s++) set_row(lu->parts, &node->side[s], 0, j, inverse);
    set_row(lu->parts, &node->side[1], 1, state->leader, state->link);
    for (int e = first, i = 1; e < end; e++) {
      Entry entry = a->at[e];
      if (entry.row == j) continue;
      set_row(lu->parts, &node->side[0], i++, entry.row, entry.value);
      a->at[kept++] = (Entry){entry.row, state->leader, scaled(-1, product(entry.value, ratio))};
    }
  }
  a->count = kept;
}

/* Eliminates in nearly this `order`. Rows are multiplied by `weights` before candidates for a pivot
 * are compared. No weights promise a symmetric sum that needs no pivoting, which halves the work.
 * False if the sum is singular, or if the pool failed. */
static bool lu_factor(Lu *lu, int size, const Term *terms, int count, const int *order,
                      const double *weights, Pool *pool) {
  size_t n = (size_t)size;
  *lu = (Lu){.size = size, .parts = 1, .supernode = take(pool, n, sizeof(Supernode))};
  for (int t = 0; t < count; t++) {
    if (terms[t].factor.im != 0) lu->parts = 2;
  }
  lu->halfway = (Vector){take_reals(pool, n), lu->parts > 1 ? take_reals(pool, n) : NULL};
  lu->gathered = (Vector){take_reals(pool, n), lu->parts > 1 ? take_reals(pool, n) : NULL};
  Pool passing = {0};
  Slab slab = {.pool = pool, .chunk = 4 * n + 16};
  Entries a = list_terms(size, terms, count, !weights, &passing);
  Follower *states = take(&passing, n, sizeof(Follower));
  int *rest = take_ints(&passing, n), steps = 0;
  if (passing.failed) pool->failed = true;
  if (!pool->failed && weights) {
    find_followers(&a, order, weights, states);
    eliminate_followers(lu, &a, states, &slab);
  }
  for (int k = 0; !pool->failed && k < size; k++) {
    if (!states[order[k]].follows) rest[steps++] = order[k];
  }
  bool ok = !pool->failed && factor_fronts(lu, a, rest, steps, weights, &slab);
  release(&passing);
  return ok;
}
