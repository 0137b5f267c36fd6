#pragma once

#include <memory>
#include <set>

#include "engine/language/linked_modules.h"
#include "engine/language/source_loader.h"
#include "engine/language/vocabulary.h"

// Joins a cell model with the modules that its `use` entries name.
namespace tessera::language {

/// What linking needs besides the cell model's section.
struct LinkContext {
    const SourceLoader& loader;
    /// The text to which the modules' texts are appended. It is the same text that `reporter` reports on.
    ExpandedText& text;
    const Reporter& reporter;
    /// The model's parameters and functions.
    Vocabulary vocabulary;
    /// The attributes that the cells get from outside the model's text.
    std::set<std::string> attributes{};
};

/// Links a cell model with its modules. The result is never null; after an error, it is not `sound`.
std::shared_ptr<const LinkedModules> linkModules(const Section& section, const LinkContext& context);

}  // namespace tessera::language
