// This file is compiled for AVX, and its code runs only on a processor that has that.
#include "engine/base/sleef_vectors.h"

namespace tessera {

#ifdef __x86_64__
TESSERA_SLEEF_VECTORS(vectorsOfFour, 4, d4_u10avx)  // NOLINT(readability-identifier-naming)
#endif

}  // namespace tessera
