/* A binary from before `batch_size` has a shorter struct, which it gets from the library by value. */
#include <stddef.h>
#include <stdint.h>

struct first_more_options {
  size_t size;
  int norm;
  double* errors;
  int (*progress)(int64_t, double, double, void*);
  void* progress_data;
};

struct first_more_options quadrec_default_more_options(void);

int main(void) {
  const struct first_more_options more = quadrec_default_more_options();
  return more.size == sizeof more && more.norm == 0 && more.progress == NULL ? 0 : 1;
}
