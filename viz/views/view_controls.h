#pragma once

#include <QWidget>

#include "engine/recording/run_origin.h"
#include "viz/layers/layer_spec.h"
#include "viz/solid/solid_mesh.h"
#include "viz/views/declared_layers.h"

class QComboBox;
class QLabel;
class QLineEdit;
class QSlider;

namespace tessera::viz {

class ColourChooser;
class LayerChooser;
class RangeLock;

/// The bars above a view, which say what it shows and how.
class ViewControls final : public QWidget {
    Q_OBJECT

public:
    explicit ViewControls(QWidget* parent = nullptr);

    /// Sets the run whose spaces and ports are offered, or null if there is none.
    void setRun(const recording::RunOrigin* run);
    /// The view takes a port's colours from these whenever it turns to that port, and at once if `afresh` is set.
    void setColours(const analysis::PortColours& colours, bool afresh);
    /// The text of the entry that is chosen among the colours. Selecting one changes this view alone.
    [[nodiscard]] QString colourEntry() const;
    void selectColourEntry(const QString& text);
    [[nodiscard]] const analysis::Colouring& colouring() const;
    void addButton(QAction* action);
    [[nodiscard]] LayerChooser& chooser() const { return *layers_; }
    /// Switches to 2D, with zone outlines if `zones` is set.
    void showPlane(bool zones);

    /// The layer of plain values that the user has chosen, even if the view shows some measure of them.
    [[nodiscard]] recording::Layer valueLayer() const;
    [[nodiscard]] recording::Layer colourLayer() const;
    /// The heights in 3D, or the zones in 2D, if they are shown.
    [[nodiscard]] std::optional<recording::Layer> secondLayer() const;
    /// The settings of the 3D view, without its frames; nothing in 2D.
    [[nodiscard]] std::optional<Solid> solid() const;
    /// The chosen colour scale, whose range is not yet set.
    [[nodiscard]] ColourScale scale() const;
    [[nodiscard]] RangeLock& range() const { return *range_; }
    [[nodiscard]] bool showsContours() const;
    [[nodiscard]] bool showsIsochrones() const;
    [[nodiscard]] DeclaredLayers::Choice declaredLayers() const;
    /// Whether layers of this kind are shown. It is false for relief or arrows that the menu has turned off.
    [[nodiscard]] bool shows(LayerSpec::Kind kind) const;
    [[nodiscard]] const analysis::PortColours& portColours() const { return portColours_; }
    /// The action that is checked while the list of layers is open.
    [[nodiscard]] QAction& stackAction() const { return *stack_; }
    [[nodiscard]] bool showsMapMarks() const;
    [[nodiscard]] bool showsFront() const;

signals:
    void layersChanged();
    void lookChanged();
    /// The colours of some port, or the result of shows(), have changed.
    void stackChanged();
    /// The user has chosen colouring() for the values of the port.
    void portColoured();
    void paletteFileWanted();

private:
    void showWhatApplies();
    /// When the view has switched to another port or measure, gives it the colours and range that belong to it.
    void followLayer();
    void takePortColours();
    void showColours();

    QComboBox* form_;
    LayerChooser* layers_;
    QComboBox* measure_;
    QLineEdit* threshold_;
    ColourChooser* colours_;
    RangeLock* range_;
    QAction* stack_;
    QAction* contours_;
    QAction* zones_;
    QAction* shading_;
    QAction* mapMarks_;
    QAction* front_;
    QAction* isochrones_;
    QAction* backdrop_;
    QAction* marks_;
    QAction* arrows_;
    QWidget* bar_;

    LayerChooser* heights_;
    QSlider* relief_;
    QWidget* heightBar_;
    QLineEdit* least_;
    QLineEdit* greatest_;
    QSlider* slice_;
    QWidget* voxelBar_;

    analysis::PortColours portColours_;
    /// The port, as analysis::portKey names it, and the measure that the colours and their range are for.
    std::pair<std::string, recording::Layer::Measure> coloured_{};
    /// The colours that the model declares for that port and measure.
    std::optional<analysis::Colouring> declared_;
};

}  // namespace tessera::viz
