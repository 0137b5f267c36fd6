#pragma once

#include "engine/model/reading/load_context.h"

// Gives measures their names and their indices among the model's quantities, so that rules can read them before their
// expressions are compiled.
namespace tessera::model {

/// The section [measures], or null. The name means nothing to CD++, so a model may use it for something else.
const language::Section* findMeasuresSection(const LoadContext& context);

/// Declares the measures and the stop conditions in [measures].
void declareMeasures(const LoadContext& context);

/// Declares the measures that a cell model's section has, from its own text or from its modules.
void declareMeasuresOf(const language::Section& section, const LoadContext& context);

/// Declares the measures that the options add. It appends their texts to the model's.
void declareAddedMeasures(const LoadContext& context);

/// Declares the quantity that an `every` entry stands for, and returns its index.
std::size_t declareStepLength(const language::Entry& every, const std::string& space, const LoadContext& context);

}  // namespace tessera::model
