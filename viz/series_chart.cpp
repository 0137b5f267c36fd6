#include "viz/series_chart.h"

#include <QApplication>
#include <QChartView>
#include <QGraphicsLayout>
#include <QLineSeries>
#include <QVBoxLayout>
#include <QValueAxis>

#include "viz/axis_ticks.h"
#include "viz/hint_label.h"

namespace tessera::viz {
namespace {

/// Each unbroken stretch is a series of its own. Beyond this many, the later gaps are drawn through.
constexpr std::size_t mostLines = 64;

struct TimeUnit {
    const char* name;
    double milliseconds;
};

TimeUnit unitFor(Time end) {
    TimeUnit chosen{"ms", 1};
    for (const TimeUnit unit : {TimeUnit{"s", 1e3}, {"min", 6e4}, {"h", 3.6e6}, {"days", 8.64e7}}) {
        chosen = end.milliseconds() >= 6 * unit.milliseconds ? unit : chosen;
    }
    return chosen;
}

void setNiceRange(QValueAxis& axis, double least, double greatest, int ticks) {
    const double step = niceStep(greatest - least, ticks);
    // The order keeps the number of ticks small at every moment, since each call lays them out.
    axis.setTickInterval(std::max(step, axis.tickInterval()));
    axis.setRange(least, greatest);
    axis.setTickAnchor(std::ceil(least / step) * step);
    axis.setTickInterval(step);
}

}  // namespace

SeriesChart::SeriesChart(QWidget* parent)
    : QWidget(parent),
      hint_(makeHintLabel({})),
      title_(new QLabel),
      view_(new QChartView),
      timeAxis_(new QValueAxis),
      valueAxis_(new QValueAxis) {
    usePageBackground(*this);
    title_->setContentsMargins(12, 8, 12, 0);
    title_->setTextFormat(Qt::PlainText);
    view_->setRenderHint(QPainter::Antialiasing);
    view_->setFrameShape(QFrame::NoFrame);
    QChart& chart = *view_->chart();
    chart.legend()->hide();
    chart.setBackgroundRoundness(0);
    chart.setMargins({4, 4, 12, 0});
    chart.layout()->setContentsMargins(0, 0, 0, 0);
    chart.addAxis(timeAxis_, Qt::AlignBottom);
    chart.addAxis(valueAxis_, Qt::AlignLeft);
    for (QValueAxis* axis : {timeAxis_, valueAxis_}) {
        axis->setTickInterval(1);
        axis->setTickType(QValueAxis::TicksDynamic);
        axis->setLabelFormat("%.8g");
        axis->setTruncateLabels(false);
    }
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(hint_);
    column->addWidget(title_);
    column->addWidget(view_, 1);
    applyTheme();
    showHint();
}

void SeriesChart::showHint(const QString& text) {
    hint_->setText(text.isEmpty() ? tr("Click a cell in the view to plot its value over time.") : text);
    setLines({});
    hint_->show();
    title_->hide();
    view_->hide();
}

void SeriesChart::showSeries(const QString& title, const recording::Series& series, Time end) {
    const TimeUnit unit = unitFor(end);
    const std::vector<recording::Sample>& samples = series.samples();
    std::vector<QList<QPointF>> lines;
    double least = std::numeric_limits<double>::infinity();
    double greatest = -least;
    bool broken = true;
    for (std::size_t i = 0; i < samples.size(); ++i) {
        const double value = samples[i].value;
        if (!(std::abs(value) < 1e300)) {
            broken = true;
            continue;
        }
        if (std::exchange(broken, false) && lines.size() < mostLines) {
            lines.emplace_back();
        }
        const Time until = i + 1 < samples.size() ? samples[i + 1].time : std::max(end, samples[i].time);
        lines.back() << QPointF(samples[i].time.milliseconds() / unit.milliseconds, value);
        if (!series.sloped()) {
            lines.back() << QPointF(until.milliseconds() / unit.milliseconds, value);
        }
        least = std::min(least, value);
        greatest = std::max(greatest, value);
    }
    if (lines.empty()) {
        least = greatest = 0;
    }
    const double padding =
        std::max({(greatest - least) * 0.08, std::abs(greatest) * 1e-6, greatest == least ? 0.5 : 0});
    setNiceRange(*valueAxis_, least - padding, greatest + padding, std::clamp(height() / 55, 2, 8));
    setNiceRange(*timeAxis_, 0, end > Time() ? end.milliseconds() / unit.milliseconds : 1,
                 std::clamp(width() / 100, 2, 12));
    timeAxis_->setTitleText(tr("Time (%1)").arg(unit.name));
    title_->setText(title);
    setLines(lines);
    hint_->hide();
    title_->show();
    view_->show();
}

void SeriesChart::setLines(const std::vector<QList<QPointF>>& lines) {
    for (; lines_.size() > lines.size(); lines_.pop_back()) {
        view_->chart()->removeSeries(lines_.back());
        delete lines_.back();
    }
    while (lines_.size() < lines.size()) {
        QLineSeries* line = lines_.emplace_back(new QLineSeries);
        view_->chart()->addSeries(line);
        line->attachAxis(timeAxis_);
        line->attachAxis(valueAxis_);
    }
    for (std::size_t i = 0; i < lines.size(); ++i) {
        // Qt strokes a wide line through thousands of points very slowly.
        lines_[i]->setPen(QPen(QApplication::palette().color(QPalette::Highlight), lines[i].size() < 400 ? 2 : 1));
        lines_[i]->replace(lines[i]);
    }
}

void SeriesChart::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange || event->type() == QEvent::StyleChange) {
        applyTheme();
    }
    QWidget::changeEvent(event);
}

void SeriesChart::applyTheme() {
    const QPalette colours = QApplication::palette();
    view_->chart()->setBackgroundBrush(colours.base());
    view_->setBackgroundBrush(colours.base());
    for (QValueAxis* axis : {timeAxis_, valueAxis_}) {
        axis->setLabelsFont(font());
        axis->setTitleFont(font());
        axis->setLabelsBrush(colours.placeholderText());
        axis->setTitleBrush(colours.placeholderText());
        axis->setLinePenColor(colours.color(QPalette::Mid));
        axis->setGridLineColor(colours.color(QPalette::Midlight));
    }
    for (QLineSeries* line : lines_) {
        line->setColor(colours.color(QPalette::Highlight));
    }
}

}  // namespace tessera::viz
