/* Do different secrets give the same instructions and addresses? The processor traps after each instruction,
 * so this sees the machine code itself. It needs x86-64 Linux, and a static program.
 *
 * Usage: trace N CALL..., on the fastest tier. The input has a line for each instruction that addresses
 * memory: its place, and a mask of the registers in the address. The output has a line for each call:
 * the number of steps, and whether its traces are the same. */
#define _GNU_SOURCE
#include <cpuid.h>
#include <signal.h>

#include "two_secrets.h"

enum { TRAP_FLAG = 0x100 };

/* Bits 0 to 15 are the general registers, and bits 16 to 47 the vectors. */
static uint64_t address_registers[16 << 20];
/* Where XSAVE puts each of its components. */
static unsigned saved_at[8];
static volatile int control_secret;
static volatile struct {
    uint64_t steps, digest;
    bool on;
} trace;

static void absorb(greg_t value) {
    uint64_t mixed = (trace.digest ^ (uint64_t)value) * 0x9e3779b97f4a7c15;
    trace.digest = mixed ^ mixed >> 32;
}

static void absorb_words(const uint8_t *from, int count) {
    for (int i = 0; i < count; i++) absorb(((const greg_t *)from)[i]);
}

/* The first 16 vectors are saved in three pieces. */
static void absorb_vector(const uint8_t *saved, int number) {
    if (number >= 16) {
        absorb_words(saved + saved_at[7] + 64 * (number - 16), 8);
        return;
    }
    absorb_words(saved + offsetof(struct _libc_fpstate, _xmm) + 16 * number, 2);
    absorb_words(saved + saved_at[2] + 16 * number, 2);
    absorb_words(saved + saved_at[6] + 32 * number, 4);
}

static void on_step(int signal, siginfo_t *info, void *context) {
    (void)signal, (void)info;
    greg_t *registers = ((ucontext_t *)context)->uc_mcontext.gregs;
    registers[REG_EFL] = (registers[REG_EFL] & ~TRAP_FLAG) | trace.on * TRAP_FLAG;
    trace.steps++;
    absorb(registers[REG_RIP]);
    uint64_t mask = address_registers[registers[REG_RIP]];
    for (int i = 0; i < 16; i++)
        if (mask >> i & 1) absorb(registers[i]);
    if (mask >> 16)
        absorb_vector((uint8_t *)((ucontext_t *)context)->uc_mcontext.fpregs, __builtin_ctzll(mask >> 16));
}

/* Two random secrets nearly always take Euclid's algorithm the same way, so the later variants are rare. */
static void make_rare(void (*call)(void), int variant) {
    if (call == decode) {
        memset(syndrome, 0, sizeof syndrome);
        /* No error, or two. */
        syndrome[0] = variant == 3 ? 5 : 0;
        if (variant == 4) memset(private_key, 0, sizeof private_key);
    } else {
        /* The draw is all zeros, all out of range, or one value again and again. */
        memset(secret, (int[]){0, 0xff, 1}[variant - 2], sizeof secret);
    }
}

static uint64_t trace_of(void (*call)(void), int variant) {
    run(call, variant > 0);
    if (variant > 1) make_rare(call, variant);
    control_secret = variant;
    heap_top = trace.steps = trace.digest = 0;
    trace.on = true;
    __asm__ volatile("int3" : : : "memory");
    call();
    trace.on = false;
    return trace.digest;
}

/* The controls. Both ways of the branch take equally many steps. */
static void branch(void) {
    __asm__ volatile("test %0, %0; jz 1f; jmp 2f; 1: jmp 2f; 2:" : : "r"(control_secret) : "cc");
}
static void address(void) { (void)((volatile uint8_t *)public_key)[control_secret]; }

/* Only the last index is secret. */
__attribute__((target("avx512f"))) static void gather(void) {
    static int indices[16];
    indices[15] = control_secret;
    __asm__ volatile("vmovdqu32 %1, %%zmm3; kxnorw %%k1, %%k1, %%k1; vpgatherdd (%0, %%zmm3), %%zmm0%{%%k1%}"
                     :
                     : "r"(public_key), "m"(indices)
                     : "xmm0", "xmm3", "k1");
}

#define CALL(call, variants) \
    { #call, call, variants }
static const struct {
    const char *name;
    void (*call)(void);
    int variants;
} CALLS[] = {CALL(key_pair, 2), CALL(derive, 2), CALL(encode, 2),  CALL(failed_encode, 5), CALL(decode, 5),
             CALL(confirm, 2),  CALL(branch, 2), CALL(address, 2), CALL(gather, 2)};

int main(int argc, char **argv) {
    for (uint64_t place, mask; scanf("%lx %lx", &place, &mask) == 2;) address_registers[place] = mask;
    for (unsigned i = 2, unused; i < 8; i++)
        __get_cpuid_count(13, i, &unused, &saved_at[i], &unused, &unused);
    sigaction(SIGTRAP, &(struct sigaction){.sa_sigaction = on_step, .sa_flags = SA_SIGINFO}, NULL);
    getcontext(&start);
    the_tier = core_tier(0);
    c = core_code(atol(argv[1]));
    core_prepare(the_tier, c);
    for (int asked = 2; asked < argc; asked++)
        for (size_t i = 0; i < sizeof CALLS / sizeof *CALLS; i++) {
            if (strcmp(CALLS[i].name, argv[asked])) continue;
            /* Through a pointer, so that all runs use one copy of the function. */
            __typeof__(trace_of) *volatile digest = trace_of;
            uint64_t first = digest(CALLS[i].call, 0);
            bool same = true;
            for (int variant = 1; variant < CALLS[i].variants; variant++)
                same &= digest(CALLS[i].call, variant) == first;
            printf("%s %s %lu %s\n", the_tier->name, CALLS[i].name, trace.steps, same ? "same" : "differs");
        }
}
