#pragma once

#include <memory>
#include <optional>

#include <QWidget>

#include "engine/recording/frame.h"
#include "viz/colour_scale.h"

class QComboBox;
class QLabel;
class QToolButton;

namespace tessera::model {
struct Model;
}

namespace tessera::viz {

class CellView;
class LayerChooser;
class Legend;

/// A 2D view with its legend, and the choice of what to show and in which colours.
class ViewPanel final : public QWidget {
    Q_OBJECT

public:
    explicit ViewPanel(QWidget* parent = nullptr);

    /// Starts afresh for a new run. The model is null if there is none to show.
    void setModel(std::shared_ptr<const model::Model> model);
    void setFrame(std::shared_ptr<const recording::Frame> frame);
    void setSelection(const std::optional<recording::CellPort>& cell);
    /// Offers a palette among the colour maps and switches to it, or withdraws it.
    void setColourPalette(const QString& name, std::optional<formats::Palette> palette);
    /// Puts a button for the action above the view.
    void addButton(QAction* action);

    void fit();
    void zoom(double factor);

signals:
    void layerChosen(const tessera::recording::Layer& layer);
    void cellChosen(const tessera::recording::CellPort& cell);
    void paletteFileWanted();

private:
    void chooseLayer(const recording::Layer& layer);
    void chooseColours(int index);
    void showHint(const QString& text);
    void redraw();
    void showReadOut();
    [[nodiscard]] recording::CellPort cellPortAt(QPoint cell) const;

    LayerChooser* layers_;
    QComboBox* colours_;
    QLabel* readOut_;
    QLabel* hint_;
    Legend* legend_;
    QWidget* bar_;
    /// Null without OpenGL.
    CellView* view_ = nullptr;

    std::shared_ptr<const model::Model> model_;
    std::shared_ptr<const recording::Frame> frame_;
    std::optional<formats::Palette> palette_;
    std::optional<recording::CellPort> selection_;
    std::optional<QPoint> hovered_;
    int chosenColours_ = 0;
    /// Over all frames of this run and layer, so that a colour keeps its meaning for as long as it can.
    double least_ = undefined;
    double greatest_ = undefined;
};

}  // namespace tessera::viz
