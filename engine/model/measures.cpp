#include "engine/model/measures.h"

#include <set>

namespace tessera::model {

std::vector<std::size_t> quantitiesIn(const Expression& expression) {
    std::set<std::size_t> read;
    for (const TermId id : expression.terms()) {
        if (const Term& term = (*expression.formula)[id]; term.calls(language::Function::Form::Measure)) {
            read.insert(term.text);
        }
    }
    return {read.begin(), read.end()};
}

}  // namespace tessera::model
