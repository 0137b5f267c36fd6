#pragma once

#include <QWidget>

#include "engine/analysis/experiments/advice.h"
#include "viz/comparison/compared_run.h"

class QLabel;
class QPushButton;

namespace tessera::viz {

/// Says which run of a comparison to use and what it gains, and lets the user adopt that or a selected one.
class AdviceBar final : public QWidget {
    Q_OBJECT

public:
    AdviceBar();

    /// Describes the `selected` run, or else the recommended one. Returns the index of the recommended run, if any.
    std::optional<std::size_t> advise(const std::vector<ComparedRun>& runs, const analysis::Budget& budget,
                                      std::optional<std::size_t> selected);

signals:
    /// The user wants to adopt these flags of a quantizer or an integrator. They are empty for the exact run.
    void methodWanted(const simulation::RunFlags& method);

private:
    QLabel* text_;
    QPushButton* use_;
    simulation::RunFlags method_;
};

}  // namespace tessera::viz
