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
    /// The modules' texts are appended to it. It is the reporter's text.
    ExpandedText& text;
    const Reporter& reporter;
    /// It has the model's parameters and functions.
    Vocabulary vocabulary;
    /// The attributes that the cells get from outside the model's text.
    std::set<std::string> attributes{};
};

/// Never null. After an error, the result is not `sound`.
std::shared_ptr<const LinkedModules> linkModules(const Section& section, const LinkContext& context);

}  // namespace tessera::language
