#pragma once

#include <memory>
#include <vector>

#include <QWidget>

#include "engine/recording/frame.h"

class QComboBox;
class QSpinBox;

namespace tessera::model {
struct Model;
}

namespace tessera::viz {

/// Chooses a cell space, a port and a plane. It shows only the choices that the model has.
class LayerChooser final : public QWidget {
    Q_OBJECT

public:
    explicit LayerChooser(QWidget* parent = nullptr);

    /// Keeps as much of the current choice as the new model allows.
    void setModel(std::shared_ptr<const model::Model> model);
    [[nodiscard]] recording::Layer layer() const;

signals:
    void layerChosen(const tessera::recording::Layer& layer);

private:
    void fillForSpace();

    std::shared_ptr<const model::Model> model_;
    QComboBox* space_;
    QComboBox* port_;
    std::vector<QSpinBox*> planes_;
};

}  // namespace tessera::viz
