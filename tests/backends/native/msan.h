/* Secrets, as MemorySanitizer's undefined values, for the tier that Valgrind cannot run. */
#include <immintrin.h>
#include <sanitizer/msan_interface.h>

#define CLASSIFY(pointer, size) __msan_poison(pointer, (size_t)(size))
#define DECLASSIFY(pointer, size) __msan_unpoison(pointer, (size_t)(size))

/* The sanitizer reports any undefined operand of inline assembly, so this barrier takes the address.
 * It also follows no carries, on which masks rest. So one secret bit makes a whole word secret here. */
#define BARRIER(value, place)                                                             \
    do {                                                                                  \
        __asm__("" : : "r"(&value) : "memory");                                           \
        if (sizeof value == 8 && __msan_test_shadow(&value, 8) >= 0) CLASSIFY(&value, 8); \
    } while (0)

/* It does not know how these instructions move bits. Here one secret bit makes the whole result secret. */
#define SPREADING(expression, ...)                                          \
    ({                                                                      \
        __m512i operands[] = {__VA_ARGS__};                                 \
        int is_secret = __msan_test_shadow(operands, sizeof operands) >= 0; \
        DECLASSIFY(operands, sizeof operands);                              \
        __m512i result = expression;                                        \
        if (is_secret) CLASSIFY(&result, sizeof result);                    \
        result;                                                             \
    })

#define _mm512_shuffle_epi8(...) SPREADING((_mm512_shuffle_epi8)(operands[0], operands[1]), __VA_ARGS__)
#define _mm512_permutexvar_epi32(...) \
    SPREADING((_mm512_permutexvar_epi32)(operands[0], operands[1]), __VA_ARGS__)
#define _mm512_permutex2var_epi64(...) \
    SPREADING((_mm512_permutex2var_epi64)(operands[0], operands[1], operands[2]), __VA_ARGS__)

__attribute__((target("avx512bw,gfni"))) static inline __m512i linear_map(__m512i x, __m512i matrix) {
    return _mm512_gf2p8affine_epi64_epi8(x, matrix, 0);
}
#undef _mm512_gf2p8affine_epi64_epi8
#define _mm512_gf2p8affine_epi64_epi8(x, matrix, zero) \
    SPREADING(linear_map(operands[0], operands[1]), x, matrix)
