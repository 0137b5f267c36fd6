#pragma once

#include <QString>

#include "engine/language/expanded_text.h"
#include "engine/language/source_loader.h"
#include "engine/simulation/flags/run_flags.h"

// Short texts that tell whether two runs have the same inputs, even if the model has been moved in between.
namespace tessera::studio {

/// Two hashes that identify the contents of a model's files.
struct Fingerprint {
    /// A hash that changes with every byte.
    QString exact{};
    /// A hash that ignores comments, empty lines and indentation.
    QString meaning{};

    /// Whether a fingerprint from a .view file, which may be either of the two hashes, matches this one.
    [[nodiscard]] bool matches(const QString& stored) const { return stored == meaning || stored == exact; }
};

/// Either argument may be null.
Fingerprint fingerprintOf(const language::FileBundle* files, const language::ExpandedText* text);

/// The fingerprint of a run's flags. It leaves out the path of the events, which count among the model's files.
QString fingerprintOf(const simulation::RunFlags& flags);

}  // namespace tessera::studio
