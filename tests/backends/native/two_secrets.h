/* Each call of the core, run on one secret and then on another, with a stack and a heap that the program
 * owns. Whatever differs between the two runs came from the secret. Link with --wrap for the allocator. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ucontext.h>

#include "core.h"

typedef struct {
    _Alignas(64) uint8_t stack[256 << 10], heap[4 << 20];
} memory;
static memory used;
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
static inline void load(void) { core_unload(core_load(the_tier, c, secret)); }

/* `run` goes on until the status is DONE, so these two go on until they fail. */
static inline void failed_key_pair(void) {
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
