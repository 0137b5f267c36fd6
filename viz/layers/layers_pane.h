#pragma once

#include <QWidget>

#include "engine/recording/run_origin.h"
#include "viz/layers/layer_spec.h"

class QCheckBox;
class QComboBox;
class QFormLayout;
class QLineEdit;
class QListWidget;
class QSlider;
class QSpinBox;

namespace tessera::viz {

/// The list beside a view in which the user adds, orders and styles its layers.
class LayersPane final : public QWidget {
    Q_OBJECT

public:
    LayersPane();

    /// Sets the cell space whose ports the pane offers. The run may be null.
    void setSpace(std::shared_ptr<const recording::RunOrigin> run, std::size_t space);
    /// The layers that the user has set up, or else those that the model declares.
    [[nodiscard]] LayerSpecs specs() const;
    /// The user's layers as JSON; empty until the user changes the layers.
    [[nodiscard]] QJsonArray json() const { return jsonOf(specs_); }
    void setJson(const QJsonArray& json);
    /// Adds a file as a layer. Its extension decides whether it is a raster or shapes.
    void addFile(const QString& path);

signals:
    void changed();
    void closeWanted();

private:
    QWidget* makeButtons();
    void makeForm();
    void add(LayerSpec::Kind kind);
    void addOnTop(const LayerSpec& spec);
    /// Applies a change to the layers. `change` gets the index of the selected layer, and returns the index to select
    /// next.
    void edit(const std::function<std::size_t(LayerSpecs&, std::size_t)>& change);
    void takeForm();
    void showList(std::size_t chosen);
    void showForm();
    [[nodiscard]] std::size_t chosen() const;
    /// The names of what a layer of this kind can show, and what the user calls it.
    [[nodiscard]] std::vector<std::pair<QString, QString>> sourcesFor(const LayerSpec& spec) const;
    [[nodiscard]] QString titleOf(const LayerSpec& spec) const;

    std::shared_ptr<const recording::RunOrigin> run_;
    const recording::SpaceInfo* space_ = nullptr;
    LayerSpecs specs_;
    /// True while the program, and not the user, is setting the controls.
    bool isFilling_ = false;

    QListWidget* list_;
    QFormLayout* form_;
    QComboBox* source_;
    QComboBox* measure_;
    QLineEdit* threshold_;
    QSpinBox* plane_;
    QComboBox* colours_;
    QSlider* opacity_;
    QLineEdit* least_;
    QLineEdit* greatest_;
    QCheckBox* logarithmic_;
    QAction* remove_ = nullptr;
};

/// The titles of what a view can show of a port, for a list: every Layer::Measure except the zones.
QStringList measureTitles();
recording::Layer::Measure measureAt(int entry);

}  // namespace tessera::viz
