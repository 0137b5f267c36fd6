#pragma once

#include "engine/analysis/findings/table.h"
#include "viz/figures/figure_panel.h"

namespace tessera::viz {

/// Shows one table of a study, which the user can sort by any column.
class TablePanel final : public FigurePanel {
    Q_OBJECT

public:
    TablePanel();

    void setTable(std::shared_ptr<const analysis::Table> table);

    [[nodiscard]] bool hasFigure() const override;
    /// A figure has the first forty rows.
    [[nodiscard]] std::vector<FigureBlock> figure(bool steady) const override;
    [[nodiscard]] std::string csv() const override;

signals:
    /// The user has activated a row. `row` is its index in the table, however the view is sorted.
    void rowActivated(int row);

private:
    class Rows;
    Rows* rows_;
};

}  // namespace tessera::viz
