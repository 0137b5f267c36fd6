#pragma once

#include <QComboBox>

#include "engine/analysis/colours/port_colours.h"

namespace tessera::viz {

/// The list from which the user chooses a view's colour map or palette.
class ColourChooser final : public QComboBox {
    Q_OBJECT

public:
    ColourChooser();

    /// Lists the colour maps, all these palettes and the one that the model declares for the port, and selects `shown`.
    void offer(const analysis::PortColours& colours, analysis::Colouring shown,
               const std::optional<analysis::Colouring>& declared = {});
    /// Selects the entry with this text, if there is one, and emits no signal of its own.
    void select(const QString& text);
    [[nodiscard]] const analysis::Colouring& colouring() const { return offered_[shown_]; }

signals:
    /// The user has chosen colouring().
    void chosen();
    void paletteFileWanted();

private:
    /// The colouring of each entry of the list except the last, which opens a file.
    std::vector<analysis::Colouring> offered_;
    int shown_ = 0;
};

}  // namespace tessera::viz
