/* Valgrind's requests as a shared library, for a Python process that runs under it. */
#include <stddef.h>

#include "memcheck.h"

void classify(void *pointer, size_t size) { CLASSIFY(pointer, size); }
void declassify(void *pointer, size_t size) { DECLASSIFY(pointer, size); }
unsigned count_errors(void) { return VALGRIND_COUNT_ERRORS; }
