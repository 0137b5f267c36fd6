#include "app/studio/charts/measure_choices.h"

#include <QJsonArray>

namespace tessera::studio {
namespace {

QString text(const std::string& bytes) {
    return QString::fromStdString(bytes);
}

QString keyOf(const QString& path, const analysis::Observations& column) {
    return QFileInfo(path).fileName() + ':' + text(column.name);
}

QString keyOfKept(const QString& run, const analysis::Observations& series) {
    return text(series.name) + " of " + run;
}

const QStringList& axisNames() {
    static const QStringList names{"none", "left", "right"};
    return names;
}

}  // namespace

MeasureChoices::Axis MeasureChoices::axisOf(const QString& key, Axis usual) const {
    const auto chosen = axes_.find(key);
    return chosen != axes_.end() ? chosen->second : usual;
}

std::vector<MeasureChoices::Item> MeasureChoices::itemsOf(const recording::RunOrigin& run) const {
    std::vector<Item> items;
    const std::vector<recording::MeasureInfo> measures = run.measures();
    for (const auto& [name, caption] : measures) {
        const Axis usual = caption.unit == measures[0].caption.unit ? Axis::Left : Axis::None;
        items.push_back({{text(name), text(caption.label.empty() ? name : caption.label), axisOf(text(name), usual)},
                         text(caption.unit),
                         items.size()});
    }
    for (const QStringList& written : cells_) {
        if (const auto cell =
                run.findWritten(written[0].toStdString(), written[1].toStdString(), written[2].toStdString())) {
            const recording::SpaceInfo& space = run.spaces[cell->space];
            const QString key = written.join(' ');
            items.push_back({{key, text(space.nameOf(cell->cell, cell->port)), axisOf(key, Axis::Left), true},
                             text(space.captions.contains(cell->port) ? space.captions.at(cell->port).unit : ""),
                             *cell});
        }
    }
    for (const auto& [path, columns] : observed_) {
        for (const analysis::Observations& column : columns) {
            // A column follows the measure that has its name. If there are many other columns, the user has to choose
            // among them.
            const auto alike =
                std::ranges::find(items, text(column.name), [](const Item& item) { return item.row.key; });
            const Axis usual = alike != items.end() ? alike->row.axis : columns.size() == 1 ? Axis::Left : Axis::None;
            const QString key = keyOf(path, column);
            items.push_back(
                {{key, QObject::tr("%1, observed").arg(text(column.caption.label)), axisOf(key, usual), true},
                 text(column.caption.unit),
                 &column});
        }
    }
    for (const auto& [name, kept] : kept_) {
        for (const analysis::Observations& series : kept) {
            const std::size_t place =
                std::ranges::find(measures, series.name, &recording::MeasureInfo::name) - measures.begin();
            if (place < measures.size() && items[place].row.axis != Axis::None) {
                const QString key = keyOfKept(name, series);
                items.push_back({{key, items[place].row.label + ", " + name, axisOf(key, items[place].row.axis), true},
                                 items[place].unit,
                                 &series,
                                 true});
            }
        }
    }
    return items;
}

void MeasureChoices::addCell(const recording::RunOrigin& run, const recording::CellPort& cell) {
    const recording::SpaceInfo& space = run.spaces[cell.space];
    const QStringList written{text(space.name), text(space.ports[cell.port]),
                              text(space.lattice.nameOf(space.shape.coordinatesOf(cell.cell)))};
    std::erase(cells_, written);
    cells_.push_back(written);
    axes_.erase(written.join(' '));
}

bool MeasureChoices::addObservations(const QString& path, language::Diagnostics& problems) {
    return !(observed_[path] = analysis::readObservations(path.toStdString(), problems)).empty();
}

void MeasureChoices::remove(const QString& key) {
    std::erase_if(cells_, [&](const QStringList& written) { return written.join(' ') == key; });
    std::erase_if(observed_, [&](const auto& file) {
        return std::ranges::any_of(file.second, [&](const auto& column) { return keyOf(file.first, column) == key; });
    });
    std::erase_if(kept_, [&](const auto& run) {
        return std::ranges::any_of(run.second, [&](const auto& series) { return keyOfKept(run.first, series) == key; });
    });
    axes_.erase(key);
}

QJsonObject MeasureChoices::state(const QDir& folder) const {
    QJsonObject axes;
    QJsonArray cells;
    QJsonArray files;
    std::ranges::for_each(axes_,
                          [&](const auto& each) { axes[each.first] = axisNames()[static_cast<int>(each.second)]; });
    std::ranges::for_each(cells_, [&](const QStringList& written) { cells << QJsonArray::fromStringList(written); });
    for (const auto& [path, columns] : observed_) {
        if (!columns.empty()) {
            files << folder.relativeFilePath(path);
        }
    }
    QJsonObject runs;
    for (const auto& [name, kept] : kept_) {
        QJsonObject measures;
        for (const analysis::Observations& series : kept) {
            QJsonArray numbers;
            std::ranges::for_each(series.samples,
                                  [&](const auto& sample) { numbers << sample.time.milliseconds() << sample.value; });
            measures[text(series.name)] = numbers;
        }
        runs[name] = measures;
    }
    return {{"axes", axes}, {"cells", cells}, {"observed", files}, {"kept", runs}};
}

MeasureChoices MeasureChoices::of(const QJsonObject& state, const QDir& folder, language::Diagnostics& problems) {
    MeasureChoices choices;
    const QJsonObject axes = state["axes"].toObject();
    for (auto axis = axes.begin(); axis != axes.end(); ++axis) {
        choices.axes_[axis.key()] = static_cast<Axis>(std::max<qsizetype>(0, axisNames().indexOf(axis->toString())));
    }
    for (const auto& cell : state["cells"].toArray()) {
        if (const QStringList written = cell.toVariant().toStringList(); written.size() == 3) {
            choices.cells_.push_back(written);
        }
    }
    for (const auto& file : state["observed"].toArray()) {
        choices.addObservations(QDir::cleanPath(folder.filePath(file.toString())), problems);
    }
    const QJsonObject runs = state["kept"].toObject();
    for (const QString& name : runs.keys()) {
        const QJsonObject measures = runs[name].toObject();
        for (const QString& measure : measures.keys()) {
            auto& samples = choices.kept_[name].emplace_back(analysis::Observations{measure.toStdString(), {}}).samples;
            const QJsonArray numbers = measures[measure].toArray();
            for (qsizetype i = 0; i + 1 < numbers.size(); i += 2) {
                samples.push_back(
                    {Time::fromMilliseconds(std::max(numbers[i].toDouble(), 0.0)), numbers[i + 1].toDouble(undefined)});
            }
        }
    }
    return choices;
}

}  // namespace tessera::studio
