/* Does a call leave secrets behind? Each runs twice, on two secrets, with a stack and a heap that this
 * program owns. Whatever differs afterwards came from the secret.
 *
 * Prints one line for each tier, size and call: the bytes that differ on the stack and on the heap.
 * The call `unwiped` goes past the core's wiping, as a control. Link with --wrap for the allocator. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ucontext.h>

#include "core.h"

typedef struct {
    _Alignas(64) uint8_t stack[256 << 10], heap[4 << 20];
} memory;
static memory used, first_run;
static size_t heap_top;

int __wrap_posix_memalign(void **pointer, size_t alignment, size_t size) {
    if (alignment > 64 || heap_top + size > sizeof used.heap) abort();
    *pointer = used.heap + heap_top;
    heap_top += (size + 63) / 64 * 64;
    return 0;
}

void __wrap_free(void *pointer) { (void)pointer; }

static const tier *the_tier;
static const code *c;
static uint8_t secret[64 << 10], private_key[16 << 10], public_key[2 << 20], e[2 << 10];
static uint8_t syndrome[256], preimage[2 << 10];
static outcome status;

static void key_pair(void) {
    status = core_key_pair(the_tier, c, true, private_key, public_key, secret, secret);
}
static void derive(void) { status = core_public_key(the_tier, c, public_key, private_key); }
static void encode(void) { status = core_encode(the_tier, c, e, syndrome, public_key, secret); }
static void load(void) { core_unload(core_load(the_tier, c, secret)); }

/* `run` goes on until the status is DONE, so these two go on until they fail. */
static void failed_key_pair(void) {
    status =
        core_key_pair(the_tier, c, false, private_key, public_key, secret, secret) == FAILED ? DONE : FAILED;
}

static void failed_encode(void) {
    status = core_encode(the_tier, c, e, syndrome, public_key, secret) == FAILED ? DONE : FAILED;
}

static void decode(void) {
    decoder *key = core_load(the_tier, c, private_key);
    status = core_decode(key, preimage, e, syndrome, (size_t)syndrome_bytes(c));
    core_unload(key);
}

static void confirm(void) {
    decoder *key = core_load(the_tier, c, private_key);
    size_t size = (size_t)(1 + error_bytes(c) + syndrome_bytes(c) + HASH_BYTES);
    core_confirm(key, preimage, size, secret);
    core_unload(key);
}

static void unwiped(void) { the_tier->load(used.heap, c, used.heap + (1 << 20), secret); }

/* Both runs start from this one context, and so with the same values in the registers. */
static ucontext_t start, caller;

/* `decode` and `confirm` accept in the first run, and reject in the second. */
static void run(void (*call)(void), bool second) {
    do {
        for (size_t i = 0; i < sizeof secret; i++) secret[i] = (uint8_t)rand();
        if (call == derive || call == decode || call == confirm) run(key_pair, false);
        if (call == decode) {
            run(encode, false);
            syndrome[0] ^= second;
        }
        if (call == confirm) {
            memcpy(preimage + 1 + error_bytes(c) + syndrome_bytes(c), secret, HASH_BYTES);
            preimage[0] = 1;
            secret[0] ^= second;
        }
        memset(&used, 0, sizeof used);
        heap_top = 0;
        status = DONE;
        start.uc_stack = (stack_t){.ss_sp = used.stack, .ss_size = sizeof used.stack};
        start.uc_link = &caller;
        makecontext(&start, call, 0);
        swapcontext(&caller, &start);
    } while (status != DONE);
    if ((call == decode || call == confirm) && preimage[0] == second) abort();
}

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
