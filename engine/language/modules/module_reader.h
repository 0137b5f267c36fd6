#pragma once

#include <optional>

#include "engine/language/module.h"
#include "engine/language/source_loader.h"

// Finds a module's file, and reads its declarations.
namespace tessera::language {

inline constexpr std::string_view moduleEnding = ".module";

/// The file that `use : name` means.
std::string fileOfModule(std::string_view name);

/// The names of the shipped modules, such as `tessera/flood`.
std::vector<std::string> shippedModules();

/// Reads the module that a word of a `use` entry names, and appends its text to `text`, which `reporter` reports on.
/// Gives nothing after an error that leaves no module.
std::optional<Module> readModule(Span use, const SourceLoader& loader, ExpandedText& text, const Reporter& reporter);

/// A module that is read apart from any model, and the text that its spans lie in.
struct LoneModule {
    Module module;
    std::shared_ptr<const ExpandedText> text;
};

/// Reads a module without a model. Throws DiagnosticError for the first mistake in its declarations.
LoneModule readModuleAlone(const std::shared_ptr<const SourceFile>& file, const std::string& name);

/// The name that an entry starts with, without the shape, arguments or brace that may follow it in the same word.
Word leadingName(const Word& word);

}  // namespace tessera::language
