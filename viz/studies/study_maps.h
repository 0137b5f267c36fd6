#pragma once

#include "viz/figures/figure_panel.h"
#include "viz/studies/study_charts.h"

class QComboBox;

namespace tessera::viz {

class TileGrid;

/// Shows one kind of a study's maps, with its scenarios side by side.
class StudyMaps final : public FigurePanel {
public:
    StudyMaps();

    void setStudy(const ShownStudy& shown);

    [[nodiscard]] bool hasFigure() const override;
    [[nodiscard]] std::vector<FigureBlock> figure(bool steady) const override;
    [[nodiscard]] std::string csv() const override;

private:
    void showKind();

    ShownStudy shown_;
    QComboBox* kind_;
    TileGrid* tiles_;
};

}  // namespace tessera::viz
