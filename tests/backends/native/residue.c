/* Does a call leave secrets behind?
 *
 * Prints one line for each tier, size and call: the bytes that differ on the stack and on the heap.
 * The call `unwiped` goes past the core's wiping, as a control. */
#include "two_secrets.h"

static memory first_run;

static void unwiped(void) { the_tier->load(used.heap, c, used.heap + (1 << 20), secret); }

static int differences(const uint8_t *a, const uint8_t *b, size_t size) {
    int count = 0;
    for (size_t i = 0; i < size; i++) count += a[i] != b[i];
    return count;
}

static void compare(const char *name, void (*call)(void)) {
    run(call, false);
    first_run = used;
    run(call, true);
    printf("%s %d %s %d %d\n", the_tier->name, c->n, name,
           differences(used.stack, first_run.stack, sizeof used.stack),
           differences(used.heap, first_run.heap, sizeof used.heap));
}

#define COMPARE(call) compare(#call, call)

int main(int argc, char **argv) {
    getcontext(&start);
    for (long i = 0; (the_tier = core_tier(i)); i++)
        for (int size = 1; size < argc; size++) {
            c = core_code(atol(argv[size]));
            core_prepare(the_tier, c);
            COMPARE(key_pair);
            COMPARE(derive);
            COMPARE(encode);
            COMPARE(load);
            COMPARE(failed_key_pair);
            COMPARE(failed_encode);
            COMPARE(decode);
            COMPARE(confirm);
            COMPARE(unwiped);
        }
}
