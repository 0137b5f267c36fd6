#pragma once

#include <QScrollArea>

#include "engine/language/parameters.h"

class QLineEdit;
class QSlider;

namespace tessera::viz {

/// A slider and a field for each of a model's parameters.
class ParameterSliders final : public QScrollArea {
    Q_OBJECT

public:
    ParameterSliders();

    /// Sets the parameters. The controls are rebuilt only if the names or ranges have changed.
    void setParameters(const language::Parameters& parameters);

signals:
    void valueChosen(const std::string& name, double value);

private:
    /// One parameter and its controls.
    struct Row {
        std::string name;
        /// The parameter with its declared range, which may be infinite. The slider's own ends are finite.
        language::Parameter range;
        double least;
        double greatest;
        QSlider* slider;
        QLineEdit* field;
    };

    void rebuild(const language::Parameters& parameters);
    static void showValue(const Row& row, double value);

    std::vector<Row> rows_;
};

}  // namespace tessera::viz
