// The reliability of k out of n unlike Weibull units, as a plain loop over exp and pow.
// Usage: curves k n times. Prints the median milliseconds and the sum of the reliabilities.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MAX_UNITS = 64, RUNS = 21 };
static double shape[MAX_UNITS], scale[MAX_UNITS];

static double series(int n, double t) {
  double all = 1;
  for (int i = 0; i < n; i++) all *= exp(-pow(t / scale[i], shape[i]));
  return all;
}

// at_least[j] is the chance that j or more of the units so far work. Only the counts that can still reach k are kept.
static double vote(int k, int n, double t) {
  double at_least[MAX_UNITS + 1] = {1};
  for (int i = 0; i < n; i++) {
    double works = exp(-pow(t / scale[i], shape[i]));
    int most = i + 1 < k ? i + 1 : k, least = k - (n - 1 - i) > 1 ? k - (n - 1 - i) : 1;
    for (int j = most; j >= least; j--) at_least[j] = works * at_least[j - 1] + (1 - works) * at_least[j];
  }
  return at_least[k];
}

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e3 * now.tv_sec + 1e-6 * now.tv_nsec;
}

static int ascending(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

int main(int count, char **arguments) {
  if (count != 4) return 2;
  int k = atoi(arguments[1]), n = atoi(arguments[2]), times = atoi(arguments[3]);
  if (n > MAX_UNITS || k > n) return 2;
  for (int i = 0; i < n; i++) {
    shape[i] = 1.1 + 0.037 * i;
    scale[i] = 1500 + 53 * i;
  }
  double *reliability = malloc(times * sizeof(double)), taken[RUNS], sum = 0;
  for (int run = 0; run < RUNS; run++) {
    double start = milliseconds();
    for (int j = 0; j < times; j++) {
      double t = 2000.0 * (j + 1) / times;
      reliability[j] = k == n ? series(n, t) : vote(k, n, t);
    }
    taken[run] = milliseconds() - start;
  }
  for (int j = 0; j < times; j++) sum += reliability[j];
  qsort(taken, RUNS, sizeof(double), ascending);
  printf("{\"ms\": %g, \"sum\": %.17g}\n", taken[RUNS / 2], sum);
  return 0;
}
