#include "viz/charts/chart_panel.h"

#include <QAction>
#include <QToolButton>
#include <QVBoxLayout>

#include "viz/charts/plot_view.h"
#include "viz/widgets/controls.h"
#include "viz/widgets/hint_label.h"

namespace tessera::viz {

ChartPanel::ChartPanel(const QString& hint, QWidget* bar, QWidget* side)
    : usualHint_(hint), hint_(makeHintLabel(hint)), view_(new PlotView) {
    usePageBackground(*this);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(0);
    if (bar != nullptr) {
        column->addWidget(bar);
    }
    auto* row = new QHBoxLayout;
    column->addLayout(row, 1);
    if (side != nullptr) {
        row->addWidget(side);
    }
    row->addWidget(hint_, 1);
    row->addWidget(view_, 1);
    view_->hide();
    QToolButton* axes = makeMenuButton(tr("Axes"), tr("Linear or logarithmic axes"));
    logX_ = addOption(*axes, "logX", tr("Logarithmic &Across"));
    logY_ = addOption(*axes, "logY", tr("Logarithmic &Up"));
    for (const QAction* option : {logX_, logY_}) {
        connect(option, &QAction::toggled, this,
                [this] { view_->setLogarithmic(logX_->isChecked(), logY_->isChecked()); });
    }
    auto* corner = new QHBoxLayout(view_);
    corner->setContentsMargins(0, 1, 8, 0);
    corner->addStretch();
    addToCorner(axes);
    connect(view_, &PlotView::timeClicked, this, &ChartPanel::timeClicked);
    connect(view_, &PlotView::dotClicked, this, &ChartPanel::dotClicked);
}

void ChartPanel::addToCorner(QWidget* control) {
    qobject_cast<QHBoxLayout*>(view_->layout())->insertWidget(1, control, 0, Qt::AlignTop);
}

void ChartPanel::setData(PlotData data) {
    view_->setData(std::move(data));
    hint_->hide();
    view_->show();
}

void ChartPanel::setTitle(const QString& title) {
    view_->setTitle(title);
}

const PlotData& ChartPanel::plotData() const {
    return view_->plotData();
}

void ChartPanel::setTimeCursor(std::optional<Time> time) {
    view_->setTimeCursor(time);
}

void ChartPanel::showHint(const QString& text) {
    hint_->setText(text.isEmpty() ? usualHint_ : text);
    view_->setData({});
    view_->hide();
    hint_->show();
}

void ChartPanel::setLogarithmic(bool x, bool y) {
    logX_->setChecked(x);
    logY_->setChecked(y);
}

std::vector<FigureBlock> ChartPanel::figure(bool steady) const {
    // A line that is not over time is a profile of the cells.
    return {{.parts = {view_->figure(plotData().keyed, steady)},
             .ofOneTime = plotData().millisecondsPerUnit == 0 && !plotData().fitsPoints &&
                          plotData().curves[0].style == Curve::Style::Line}};
}

FigureBlock::Part ChartPanel::unkeyedFigure() const {
    return view_->figure(false);
}

}  // namespace tessera::viz
