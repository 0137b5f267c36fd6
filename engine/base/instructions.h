#pragma once

// The program runs on any processor of its family, and a few hot loops gain much from the newer instructions.

/// Compiles a function once more for x86 processors since 2013, and chooses between the two when the program starts.
/// The thread sanitizer is not ready that early.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define TESSERA_FOR_NEWER_PROCESSORS [[gnu::target_clones("arch=x86-64-v3", "default")]]
/// Like TESSERA_FOR_NEWER_PROCESSORS, with one more version for the processors that have AVX-512.
#define TESSERA_FOR_WIDEST_VECTORS [[gnu::target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")]]
/// Within such a function, whether a register holds eight doubles.
#define TESSERA_HAS_VECTORS_OF_EIGHT (__builtin_cpu_supports("x86-64-v4") != 0)
#else
#define TESSERA_HAS_VECTORS_OF_EIGHT false
#define TESSERA_FOR_NEWER_PROCESSORS
#define TESSERA_FOR_WIDEST_VECTORS
#endif
