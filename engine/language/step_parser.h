#pragma once

#include "engine/language/syntax.h"
#include "engine/language/vocabulary.h"

// Parses the fluxes and the moves of cells that step together.
namespace tessera::language {

/// Parses the keys `flux`, `borderFlux`, `capacity`, `nonNegative` and `move` of a section, with its lets. A broken
/// entry is reported and left out.
StepSyntax parseStepEntries(const Section& section, const Vocabulary& vocabulary, const Reporter& reporter);

}  // namespace tessera::language
