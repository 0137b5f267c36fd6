#pragma once

#include "editor/assistant.h"

// Finds where a name is used in the files of a model, and gives it another.
namespace tessera::editor {

/// One place at which a name is written.
struct NameUse {
    /// Where the name is. The location's excerpt is the whole line.
    language::Location location;
    /// Where the name starts in its file, in bytes.
    std::size_t offset = 0;
    /// True in the short form `give : name`, where the name stands for both an input and its value.
    bool isBareGive = false;
};

/// The files in which the symbols are defined, without those of tables.
std::vector<std::string> filesOf(const Symbols& symbols);

/// The places in one file that mean `target`, its definition among them. `file` is spelt as the symbols spell it.
std::vector<NameUse> findUses(const language::Symbol& target, const std::string& file, std::string_view text,
                              const Symbols& symbols);

/// Why the target cannot get this name, or nothing.
std::string whyNotRenamed(const language::Symbol& target, const std::string& name, const Symbols& symbols);

/// The text of a file, with `name` at each use of the target.
std::string renamed(const language::Symbol& target, const std::string& name, const std::string& file, std::string text,
                    const Symbols& symbols);

}  // namespace tessera::editor
