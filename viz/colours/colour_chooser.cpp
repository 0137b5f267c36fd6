#include "viz/colours/colour_chooser.h"

#include <QFileInfo>

namespace tessera::viz {

ColourChooser::ColourChooser() {
    setObjectName("colours");
    setToolTip(tr("The colour map or palette of this port"));
    setSizeAdjustPolicy(QComboBox::AdjustToContents);
    // The entries depend on the port, so the choice is not kept among a panel's other controls.
    setProperty("transient", true);
    connect(this, &QComboBox::activated, this, [this](int index) {
        if (index == count() - 1) {
            setCurrentIndex(shown_);
            emit paletteFileWanted();
        } else {
            shown_ = index;
            emit chosen();
        }
    });
    offer({}, {});
}

void ColourChooser::offer(const analysis::PortColours& colours, analysis::Colouring shown,
                          const std::optional<analysis::Colouring>& declared) {
    offered_.clear();
    const auto list = [this](const analysis::Colouring& colouring) {
        const auto place = std::ranges::find(offered_, colouring.name, &analysis::Colouring::name) - offered_.begin();
        if (place == std::ssize(offered_)) {
            offered_.push_back(colouring);
        }
        return static_cast<int>(place);
    };
    for (const analysis::ColourMap& map : analysis::colourMaps) {
        list({std::string(map.name)});
    }
    list(colours.ofModel.value_or(analysis::Colouring()));
    list(declared.value_or(analysis::Colouring()));
    for (const auto& [port, colouring] : colours.chosen) {
        if (colouring.name != analysis::declaredName) {
            list(colouring);
        }
    }
    shown_ = list(shown);
    offered_[shown_] = std::move(shown);

    clear();
    for (const analysis::Colouring& colouring : offered_) {
        addItem(QFileInfo(QString::fromStdString(colouring.name)).fileName());
    }
    addItem(tr("Open palette…"));
    setCurrentIndex(shown_);
}

void ColourChooser::select(const QString& text) {
    if (const int index = findText(text); text != currentText() && index >= 0 && index < count() - 1) {
        shown_ = index;
        setCurrentIndex(index);
    }
}

}  // namespace tessera::viz
