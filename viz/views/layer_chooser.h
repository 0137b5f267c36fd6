#pragma once

#include <vector>

#include <QWidget>

#include "engine/recording/playback/playback.h"

class QComboBox;
class QSpinBox;

namespace tessera::viz {

/// The controls with which the user chooses the cell space, port and slice to show. It shows only the choices that the
/// run has.
class LayerChooser final : public QWidget {
    Q_OBJECT

public:
    /// A `secondary` chooser offers only the port and the plane, and takes the rest from follow().
    explicit LayerChooser(bool secondary = false, QWidget* parent = nullptr);

    /// Keeps as much of the current choice as the new spaces allow.
    void setSpaces(std::vector<recording::SpaceInfo> spaces);
    /// Takes over the space and axes of another chooser.
    void follow(const LayerChooser& other);
    /// Chooses a port, an attribute or an element by its name, even an inner one. False if the space has none.
    bool choosePort(const std::string& name);
    /// Chooses the space's relief, if it has one.
    void preferRelief();
    [[nodiscard]] recording::Layer layer() const;
    [[nodiscard]] const std::vector<recording::SpaceInfo>& spaces() const { return spaces_; }
    [[nodiscard]] bool isGraph() const;

signals:
    void layerChosen();

private:
    void fillForSpace();
    void fillElements();
    void fillPlanes();
    /// The chosen entry of the first list: a port, an attribute or the sum of an array.
    [[nodiscard]] std::size_t listedPort() const;
    /// Replaces a list's items. `kept` has the texts under which .view files store them, if those differ from `items`.
    void refill(QComboBox& box, const QStringList& items, int usual = 0, const QStringList& kept = {});

    bool secondary_;
    std::vector<recording::SpaceInfo> spaces_;
    QComboBox* space_;
    QComboBox* port_;
    /// The sum and the elements of the array that `port_` has chosen.
    QComboBox* element_;
    QComboBox* axes_;
    /// The port of each entry of `port_`.
    std::vector<std::size_t> listed_;
    /// The name of the last port that was chosen by name.
    std::string named_;
    std::vector<std::array<std::size_t, 2>> axisPairs_;
    std::vector<QSpinBox*> planes_;
};

}  // namespace tessera::viz
