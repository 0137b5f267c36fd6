#pragma once

#include <QWidget>

#include "engine/recording/run_origin.h"
#include "viz/solid/solid_mesh.h"

class QComboBox;
class QLabel;
class QLineEdit;
class QSlider;

namespace tessera::viz {

class LayerChooser;
class RangeLock;

/// The bars above a view, which say what it shows and how.
class ViewControls final : public QWidget {
    Q_OBJECT

public:
    explicit ViewControls(QWidget* parent = nullptr);

    /// Null if there is no run.
    void setRun(const recording::RunOrigin* run);
    /// Offers a palette among the colour maps and switches to it, or withdraws it.
    void setColourPalette(const QString& name, std::optional<formats::Palette> palette);
    void setReadOut(const QString& text);
    void addButton(QAction* action);
    /// Switches to 2D, with zone outlines if `zones` is set.
    void showPlane(bool zones);

    /// The values that the user has chosen, whatever is measured of them.
    [[nodiscard]] recording::Layer valueLayer() const;
    [[nodiscard]] recording::Layer colourLayer() const;
    /// The heights in 3D, or the zones in 2D, if they are shown.
    [[nodiscard]] std::optional<recording::Layer> secondLayer() const;
    /// Nothing in 2D. It has no frames yet.
    [[nodiscard]] std::optional<Solid> solid() const;
    /// It has no range yet.
    [[nodiscard]] ColourScale scale() const;
    [[nodiscard]] RangeLock& range() const { return *range_; }
    [[nodiscard]] bool showsContours() const;
    [[nodiscard]] bool showsRelief() const;
    [[nodiscard]] bool showsMapMarks() const;
    [[nodiscard]] bool showsFront() const;

signals:
    void layersChanged();
    void lookChanged();
    void paletteFileWanted();

private:
    void showWhatApplies();
    void chooseColours(int index);
    void chooseUsualColours();

    QComboBox* form_;
    LayerChooser* layers_;
    QComboBox* measure_;
    QLabel* readOut_;
    QComboBox* colours_;
    RangeLock* range_;
    QAction* contours_;
    QAction* zones_;
    QAction* shading_;
    QAction* mapMarks_;
    QAction* front_;
    QWidget* bar_;

    LayerChooser* heights_;
    QSlider* relief_;
    QWidget* heightBar_;
    QLineEdit* least_;
    QLineEdit* greatest_;
    QSlider* slice_;
    QWidget* voxelBar_;

    std::optional<formats::Palette> palette_;
    int chosenColours_ = 0;
    bool ofAttribute_ = false;
};

}  // namespace tessera::viz
