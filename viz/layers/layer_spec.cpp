#include "viz/layers/layer_spec.h"

#include <QJsonObject>

namespace tessera::viz {

namespace {

/// The words of .view files, in the order of their enumerations.
const QStringList& kindWords() {
    static const QStringList words{"main", "cells", "relief", "contours", "arrows", "streamlines", "shapes", "raster"};
    return words;
}

const QStringList& measureWords() {
    static const QStringList words{"value",          "activity",   "lastChange", "error",       "zone", "greatest",
                                   "timeOfGreatest", "firstAbove", "timeAbove",  "evaluations", "awake"};
    return words;
}

}  // namespace

LayerSpecs declaredSpecs(const recording::SpaceInfo& space) {
    LayerSpecs specs(1);
    if (space.lattice.graph() != nullptr) {
        return specs;
    }
    if (const auto relief = space.relief();
        relief && space.isAttribute(*relief) && space.grid && space.grid->transform) {
        specs.push_back({LayerSpec::Kind::Relief, QString::fromStdString(space.ports[*relief])});
    }
    if (space.find(space.roles.arrows + "!0")) {
        specs.push_back({LayerSpec::Kind::Arrows, QString::fromStdString(space.roles.arrows)});
    }
    return specs;
}

QJsonArray jsonOf(const LayerSpecs& specs) {
    const auto end = [](double value) { return std::isnan(value) ? QJsonValue() : QJsonValue(value); };
    QJsonArray json;
    for (const LayerSpec& spec : specs) {
        json << QJsonObject{{"kind", kindWords()[static_cast<int>(spec.kind)]},
                            {"source", spec.source},
                            {"measure", measureWords()[static_cast<int>(spec.measure)]},
                            {"threshold", spec.threshold},
                            {"plane", spec.plane},
                            {"colours", spec.colours},
                            {"opacity", spec.opacity},
                            {"logarithmic", spec.isLogarithmic},
                            {"least", end(spec.least)},
                            {"greatest", end(spec.greatest)},
                            {"shown", spec.isShown}};
    }
    return json;
}

LayerSpecs specsOf(const QJsonArray& json) {
    LayerSpecs specs;
    const auto hasMain = [&] { return std::ranges::count(specs, LayerSpec::Kind::Main, &LayerSpec::kind) > 0; };
    for (const QJsonValue each : json) {
        if (const qsizetype kind = kindWords().indexOf(each["kind"].toString());
            kind > 0 || (kind == 0 && !hasMain())) {
            specs.push_back({static_cast<LayerSpec::Kind>(kind), each["source"].toString(),
                             static_cast<recording::Layer::Measure>(
                                 std::max<qsizetype>(0, measureWords().indexOf(each["measure"].toString()))),
                             each["threshold"].toDouble(), each["plane"].toInt(-1), each["colours"].toString(),
                             std::clamp(each["opacity"].toDouble(1), 0.0, 1.0), each["logarithmic"].toBool(),
                             each["least"].toDouble(undefined), each["greatest"].toDouble(undefined),
                             kind == 0 || each["shown"].toBool(true)});
        }
    }
    specs.insert(specs.begin(), hasMain() ? 0 : 1, {});
    return specs;
}

const std::vector<std::pair<QString, QColor>>& plainColours() {
    // But for black and white, these are Okabe and Ito's, which the colour-blind can tell apart.
    static const std::vector<std::pair<QString, QColor>> colours{
        {"Black", QColor(0x141418)}, {"White", QColor(0xFFFFFF)}, {"Red", QColor(0xD55E00)},
        {"Blue", QColor(0x0072B2)},  {"Green", QColor(0x009E73)}, {"Pink", QColor(0xCC79A7)},
        {"Yellow", QColor(0xF0E442)}};
    return colours;
}

}  // namespace tessera::viz
