// This file is compiled for AVX-512, and its code runs only on a processor that has that.
#include "engine/base/sleef_vectors.h"

namespace tessera {

#ifdef __x86_64__
TESSERA_SLEEF_VECTORS(vectorsOfEight, 8, d8_u10avx512fnofma)  // NOLINT(readability-identifier-naming)
#endif

}  // namespace tessera
