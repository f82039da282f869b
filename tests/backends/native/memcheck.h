/* Secrets, as Valgrind's undefined values. It then reports each branch or address that depends on one. */
#include <valgrind/memcheck.h>

#define CLASSIFY(pointer, size) ((void)VALGRIND_MAKE_MEM_UNDEFINED(pointer, size))
#define DECLASSIFY(pointer, size) ((void)VALGRIND_MAKE_MEM_DEFINED(pointer, size))
