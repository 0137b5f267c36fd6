#pragma once

#include <QDir>
#include <QJsonObject>

#include "engine/analysis/measures/observations.h"
#include "engine/recording/run_origin.h"
#include "viz/charts/series_list.h"

namespace tessera::studio {

/// What the user has put into the chart of measures, and on which axis. It is kept with the model.
class MeasureChoices {
public:
    using Axis = viz::SeriesList::Axis;
    /// A measure, a cell or a column of observations that the chart can show.
    struct Item {
        viz::SeriesList::Row row;
        QString unit;
        std::variant<std::size_t, recording::CellPort, const analysis::Observations*> source;
        /// Its column is a measure of a run that was kept.
        bool isKept = false;
    };

    /// Those that the run has: its measures first. Unless the user has chosen, the measures that have the unit of the
    /// first are plotted, and so is what the user has added.
    [[nodiscard]] std::vector<Item> itemsOf(const recording::RunOrigin& run) const;

    void choose(const QString& key, Axis axis) { axes_[key] = axis; }
    void addCell(const recording::RunOrigin& run, const recording::CellPort& cell);
    /// Reads the file, again if it is there already. False if it has no column of numbers.
    bool addObservations(const QString& path, language::Diagnostics& problems);
    /// Keeps the measures of a run, to be plotted beside those of later runs.
    void keep(const QString& name, std::vector<analysis::Observations> measures) { kept_[name] = std::move(measures); }
    [[nodiscard]] bool hasKept(const QString& name) const { return kept_.contains(name); }
    /// Takes out the cell, all columns of the file, or the kept run.
    void remove(const QString& key);

    /// Paths are kept relative to `folder`.
    [[nodiscard]] QJsonObject state(const QDir& folder) const;
    static MeasureChoices of(const QJsonObject& state, const QDir& folder, language::Diagnostics& problems);

private:
    [[nodiscard]] Axis axisOf(const QString& key, Axis usual) const;

    std::map<QString, Axis> axes_;
    /// Each is a space, a port and a cell, as they are written.
    std::vector<QStringList> cells_;
    std::map<QString, std::vector<analysis::Observations>> observed_;
    std::map<QString, std::vector<analysis::Observations>> kept_;
};

}  // namespace tessera::studio
