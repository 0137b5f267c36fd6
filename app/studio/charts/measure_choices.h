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
        /// True if the item's column is a measure of an earlier run that the user has kept.
        bool isKept = false;
    };

    /// The items available for this run, its measures first. By default the measures with the same unit as the first
    /// are plotted, and so is whatever the user has added.
    [[nodiscard]] std::vector<Item> itemsOf(const recording::RunOrigin& run) const;

    void choose(const QString& key, Axis axis) { axes_[key] = axis; }
    void addCell(const recording::RunOrigin& run, const recording::CellPort& cell);
    /// Reads a file of observations, replacing any earlier copy of it. Returns false if it has no column of numbers.
    bool addObservations(const QString& path, language::Diagnostics& problems);
    /// Keeps the measures of a run, to be plotted beside those of later runs.
    void keep(const QString& name, std::vector<analysis::Observations> measures) { kept_[name] = std::move(measures); }
    [[nodiscard]] bool hasKept(const QString& name) const { return kept_.contains(name); }
    /// Removes the item with this key: a cell, all columns of a file, or a kept run.
    void remove(const QString& key);

    /// The choices as JSON, with paths relative to `folder`.
    [[nodiscard]] QJsonObject state(const QDir& folder) const;
    static MeasureChoices of(const QJsonObject& state, const QDir& folder, language::Diagnostics& problems);

private:
    [[nodiscard]] Axis axisOf(const QString& key, Axis usual) const;

    std::map<QString, Axis> axes_;
    /// The added cells, each as three texts: its space, its port and the cell.
    std::vector<QStringList> cells_;
    std::map<QString, std::vector<analysis::Observations>> observed_;
    std::map<QString, std::vector<analysis::Observations>> kept_;
};

}  // namespace tessera::studio
