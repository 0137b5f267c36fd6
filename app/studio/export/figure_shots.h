#pragma once

#include "engine/base/time.h"
#include "viz/figures/figure_panel.h"

namespace tessera::studio {

/// Gathers what some panels show at one time after another, for one figure.
class FigureShots {
public:
    /// Adds the panels' pictures at `time`. Pictures that do not depend on the time are taken only once.
    void take(const std::vector<viz::FigurePanel*>& panels, Time time, bool steady);
    [[nodiscard]] std::vector<viz::FigureBlock> blocks() const;

private:
    std::vector<viz::FigureBlock> blocks_;
    std::vector<Time> times_;
};

}  // namespace tessera::studio
