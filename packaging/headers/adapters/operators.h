#pragma once

#include "engine/language/operations.h"

// The meanings of the operators, which the releases had in this namespace.
namespace tessera::rules {

using language::divide;
using language::equivalent;
using language::implies;
using language::less;
using language::lessOrEqual;
using language::logicalAnd;
using language::logicalOr;
using language::logicalXor;
using language::saturate;
using language::truth;

}  // namespace tessera::rules
