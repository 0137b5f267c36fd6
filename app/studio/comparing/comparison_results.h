#pragma once

#include <QJsonObject>

#include "viz/comparison/compared_run.h"

namespace tessera::studio {

/// What a comparison has found so far, and what it was made from.
struct ComparisonResults {
    /// Reads what json() wrote. Any other object gives results without runs.
    static ComparisonResults of(const QJsonObject& json);
    [[nodiscard]] QJsonObject json() const;

    std::vector<viz::ComparedRun> runs{};
    /// The header line of `tessera sweep`'s table.
    std::string header{};
    Time stop{};
    /// The fingerprints of the model's files, and of all else that decides the runs.
    QString text{};
    QString settings{};
};

}  // namespace tessera::studio
