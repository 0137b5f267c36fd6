#include "viz/studies/study_maps.h"

#include <QComboBox>
#include <QVBoxLayout>

#include "viz/comparison/tile_grid.h"
#include "viz/widgets/controls.h"

namespace tessera::viz {

namespace {

using Map = analysis::Findings::Map;

/// ColorBrewer's YlOrRd and RdBu, by C. Brewer.
constexpr analysis::ColourMap ofProbability{
    "", {0xFFFFE5, 0xFFEDA0, 0xFED976, 0xFEB24C, 0xFD8D3C, 0xFC4E2A, 0xE31A1C, 0xBD0026, 0x800026}};
constexpr analysis::ColourMap ofDifference{
    "", {0x2166AC, 0x4393C3, 0x92C5DE, 0xD1E5F0, 0xF7F7F7, 0xFDDBC7, 0xF4A582, 0xD6604D, 0xB2182B}};

/// The range of a difference has 0 in its middle.
recording::Frame frameOfMap(const Map& map, const analysis::MapChoice& cells) {
    recording::Frame frame = cells.space.blankFrame(cells.layer);
    frame.values = map.values;
    frame.findRange();
    if (map.isDifference) {
        frame.greatest = std::max(-frame.least, frame.greatest) > 0 ? std::max(-frame.least, frame.greatest) : 1;
        frame.least = -frame.greatest;
    }
    return frame;
}

QString titleOfKind(const Map& map) {
    static const std::map<std::string, QString> titles{{"probability", QObject::tr("Probability")},
                                                       {"mean", QObject::tr("Mean")},
                                                       {"p5", QObject::tr("5% quantile")},
                                                       {"median", QObject::tr("Median")},
                                                       {"p95", QObject::tr("95% quantile")}};
    const auto found = titles.find(map.kind);
    return found == titles.end() ? QObject::tr("Observed and fitted")
           : map.isDifference    ? QObject::tr("Difference in %1").arg(found->second.toLower())
                                 : found->second;
}

}  // namespace

StudyMaps::StudyMaps() : kind_(makeComboBox("studyMap", tr("What the maps show"))), tiles_(new TileGrid) {
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addWidget(makeBar({kind_, nullptr}));
    column->addWidget(tiles_, 1);
    kind_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    connect(kind_, &QComboBox::activated, this, &StudyMaps::showKind);
}

void StudyMaps::setStudy(const ShownStudy& shown) {
    shown_ = shown;
    QStringList kinds;
    for (std::size_t i = 0; shown.findings && i < shown.findings->maps.size(); ++i) {
        kinds << titleOfKind(shown.findings->maps[i]);
    }
    kinds.removeDuplicates();
    offer(*kind_, kinds);
    showKind();
}

void StudyMaps::showKind() {
    QStringList titles;
    std::vector<std::shared_ptr<const recording::Frame>> frames;
    const Map* last = nullptr;
    for (std::size_t i = 0; shown_.findings && i < shown_.findings->maps.size(); ++i) {
        if (const Map& map = shown_.findings->maps[i]; titleOfKind(map) == kind_->currentText()) {
            frames.push_back(std::make_shared<recording::Frame>(frameOfMap(map, shown_.study->map().value())));
            const QString scenario = QString::fromStdString(map.scenario);
            titles << (map.kind == "observed" ? tr("Observed")
                       : map.kind == "fitted" ? tr("Fitted")
                       : map.isDifference
                           ? tr("%1 − %2").arg(scenario, QString::fromStdString(shown_.study->runs().groups()[0]))
                           : scenario);
            last = &map;
        }
    }
    tiles_->setTitles(titles);
    if (last == nullptr) {
        return;
    }
    const analysis::MapChoice& cells = shown_.study->map().value();
    const auto& observed = shown_.study->observed();
    const bool isShare = last->kind == "probability" || (observed && observed->score.isOfAreas());
    const QString port = QString::fromStdString(analysis::legendTitle(cells.space, cells.layer));
    const ColourScale scale = observed && isShare
                                  ? ColourScale(formats::Palette{{{0, 0.5, {0xF1, 0xEF, 0xE6}, "Outside"},
                                                                  {0.5, 1, {0xBD, 0x00, 0x26}, "Inside"}}})
                                  : ColourScale(last->isDifference ? ofDifference
                                                : isShare          ? ofProbability
                                                                   : analysis::colourMaps.front());
    tiles_->setFrames(frames, scale, cells.space,
                      observed                    ? (isShare ? tr("Area") : port)
                      : isShare || port.isEmpty() ? kind_->currentText()
                                                  : kind_->currentText() + ": " + port);
}

bool StudyMaps::hasFigure() const {
    return tiles_->hasFigure();
}

std::vector<FigureBlock> StudyMaps::figure(bool steady) const {
    std::vector<FigureBlock> blocks = tiles_->figure(steady);
    blocks[0].ofOneTime = false;
    return blocks;
}

std::string StudyMaps::csv() const {
    return tiles_->csv();
}

}  // namespace tessera::viz
