#pragma once

#include <QCryptographicHash>
#include <QStringList>

#include "engine/language/source_loader.h"
#include "engine/simulation/flags/run_flags.h"

// Short texts that tell whether two runs have the same inputs, even if the model has been moved in between.
namespace tessera::studio {

inline QString fingerprintOf(const language::FileBundle* files) {
    QStringList hashes;
    for (const auto& [request, file] : files != nullptr ? *files : language::FileBundle()) {
        hashes << QCryptographicHash::hash(file ? QByteArrayView(file->text()) : "", QCryptographicHash::Sha1).toHex();
    }
    hashes.sort();
    return QCryptographicHash::hash(hashes.join("").toLatin1(), QCryptographicHash::Sha1).toHex();
}

/// The events count among the files.
inline QString fingerprintOf(const simulation::RunFlags& flags) {
    QStringList words;
    for (const auto& [flag, value] : flags.given()) {
        words << QString::fromStdString(std::string(flag->name) +
                                        (flag->name == simulation::setting::events.flag ? "" : ' ' + value));
    }
    words.sort();
    return words.join(' ');
}

}  // namespace tessera::studio
