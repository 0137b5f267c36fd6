#pragma once

#include "viz/figures/figure_panel.h"
#include "viz/flat/plane_picture.h"

class QGridLayout;
class QLabel;

namespace tessera::viz {

class CellView;
class Legend;

/// Shows the cells of several runs side by side, with one camera, one selection and one colour scale.
class TileGrid final : public FigurePanel {
    Q_OBJECT

public:
    explicit TileGrid(QWidget* parent = nullptr);

    void setTitles(const QStringList& titles);
    /// Sets one frame for each title. The colour map spans all values shown since the titles were set. By default, the
    /// caption is that of the frames' layer.
    void setFrames(const std::vector<std::shared_ptr<const recording::Frame>>& frames, ColourScale scale,
                   const recording::SpaceInfo& space, QString caption = {});
    /// Sets the time that is shown in the heading of a figure.
    void setTime(Time time) { time_ = time; }
    void setSelection(std::optional<QPoint> cell);

    [[nodiscard]] bool hasFigure() const override { return !tiles_.empty() && tiles_[0].picture.frame; }
    [[nodiscard]] std::vector<FigureBlock> figure(bool steady) const override;
    [[nodiscard]] std::string csv() const override;

signals:
    void cellClicked(QPoint cell);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    /// The title and view of one run.
    struct Tile {
        QLabel* title;
        /// The view of the run's cells; null without OpenGL.
        CellView* view;
        PlanePicture picture{};
    };

    void arrange();

    QGridLayout* grid_;
    Legend* legend_;
    std::vector<Tile> tiles_;
    std::optional<MapMarks> map_;
    std::optional<Time> time_;
    int columns_ = 0;
    double least_ = undefined;
    double greatest_ = undefined;
};

}  // namespace tessera::viz
