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

    /// The cell space whose ports it offers. The run may be null.
    void setSpace(std::shared_ptr<const recording::RunOrigin> run, std::size_t space);
    /// Those of the user, or else those that the model declares.
    [[nodiscard]] LayerSpecs specs() const;
    /// It is empty until the user changes the layers.
    [[nodiscard]] QJsonArray json() const { return jsonOf(specs_); }
    void setJson(const QJsonArray& json);
    /// A raster or shapes, by the ending of the name.
    void addFile(const QString& path);

signals:
    void changed();
    void closeWanted();

private:
    QWidget* makeButtons();
    void makeForm();
    void add(LayerSpec::Kind kind);
    void addOnTop(const LayerSpec& spec);
    /// Applies a change to the layers, given the place of the chosen one. It returns the place to choose next.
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
    /// The controls are being set, and not by the user.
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

/// What a view can show of a port, as a list has it: all of Layer::Measure but the zones.
QStringList measureTitles();
recording::Layer::Measure measureAt(int entry);

}  // namespace tessera::viz
