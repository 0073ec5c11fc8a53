/* The signals of a system's inputs, which a self-coupling FMU has built in. */

#define HALF_TURN 3.141592653589793

/* The number of a table's points at or before this time. */
static int points_passed(const Signal *table, double time) {
  int low = 0, high = table->points;
  while (low < high) {
    int middle = low + (high - low) / 2;
    if (table->times[middle] <= time) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/* A table's value on the piece that ends at this point. */
static double on_piece(const Signal *table, int piece, double time) {
  if (piece == 0 || piece == table->points) return table->values[piece == 0 ? 0 : piece - 1];
  const double *t = table->times + piece - 1, *v = table->values + piece - 1;
  return v[0] + (time - t[0]) / (t[1] - t[0]) * (v[1] - v[0]);
}

/* What stands for a signal over a step: its value in the middle, or a table's exact mean. */
static double signal_over(const Signal *signal, double from, double span) {
  double middle = from + span / 2, to = from + span, area = 0;
  if (signal->points == 0)
    return signal->constant + signal->amplitude * sin(2 * HALF_TURN * signal->frequency * middle);
  int piece = points_passed(signal, from);
  if (piece == signal->points || signal->times[piece] >= to) return on_piece(signal, piece, middle);
  for (double left = from; left < to; piece++) {
    double right = piece < signal->points && signal->times[piece] < to ? signal->times[piece] : to;
    if (right > left) area += (right - left) * on_piece(signal, piece, (left + right) / 2);
    left = right;
  }
  return area / (to - from);
}

/* The spherical Bessel function j_k, by its recurrence where that is stable, else by its series. */
static double spherical_bessel(int k, double x) {
  double before = 0, value = 0, term = 1;
  for (int n = 0; x > k + 1 && n <= k; n++) {
    double next = n == 0 ? sin(x) / x : (2 * n - 1) / x * value - before;
    before = n == 0 ? cos(x) / x : value;
    value = next;
  }
  if (x > k + 1) return value;
  for (int n = 1; n <= k; n++) term *= x / (2 * n + 1);
  for (int n = 1; n <= 30; n++) {
    value += term;
    term *= -x * x / (2 * n * (2 * n + 2 * k + 1));
  }
  return value;
}

/* A signal's exact moments over a step. */
static void signal_moments(const Signal *signal, double from, double span, int count,
                           double *moments) {
  clear_reals(moments, (size_t)count);
  if (signal->points == 0) {
    double angular = 2 * HALF_TURN * signal->frequency, middle = angular * (from + span / 2);
    for (int k = 0; signal->amplitude != 0 && k < count; k++) {
      double wave = (k % 2 ? cos(middle) : sin(middle)) * (k % 4 < 2 ? 1 : -1);
      moments[k] =
          signal->amplitude * sqrt(2 * k + 1) * spherical_bessel(k, angular * span / 2) * wave;
    }
    moments[0] += signal->constant;
    return;
  }
  double left = 0;
  for (int piece = points_passed(signal, from); left < 1; piece++) {
    double right = piece < signal->points ? fmin((signal->times[piece] - from) / span, 1) : 1;
    if (!(right > left)) continue;
    double first = on_piece(signal, piece, from + left * span);
    double last = on_piece(signal, piece, from + right * span);
    double line[MOST_MOMENTS] = {(first + last) / 2, (last - first) * xi(1)};
    Restriction part = restriction(count, (left + right) / 2, right - left);
    add_part(&part, right - left, count, 1, line, moments);
    left = right;
  }
}
