#include "viz/model_panels/parameter_sliders.h"

#include <QGridLayout>
#include <QLineEdit>
#include <QSlider>

#include "engine/base/text.h"
#include "engine/formats/csv.h"
#include "viz/widgets/axis_ticks.h"
#include "viz/widgets/controls.h"
#include "viz/widgets/hint_label.h"

namespace tessera::viz {

namespace {

constexpr int places = 200;

}  // namespace

ParameterSliders::ParameterSliders() {
    setWidgetResizable(true);
    setFrameShape(NoFrame);
    rebuild({});
}

void ParameterSliders::setParameters(const language::Parameters& parameters) {
    const auto fits = [&](const Row& row) {
        const auto found = parameters.find(row.name);
        return found != parameters.end() && found->second.least == row.range.least &&
               found->second.greatest == row.range.greatest && found->second.caption == row.range.caption;
    };
    if (rows_.size() != parameters.size() || !std::ranges::all_of(rows_, fits)) {
        rebuild(parameters);
    }
    for (const Row& row : rows_) {
        if (!row.slider->isSliderDown() && !row.field->isModified()) {
            showValue(row, parameters.at(row.name).value);
        }
    }
}

void ParameterSliders::showValue(const Row& row, double value) {
    const QSignalBlocker quiet(row.slider);
    row.slider->setValue(static_cast<int>(
        std::lround(places * std::clamp((value - row.least) / std::max(row.greatest - row.least, 1e-300), 0.0, 1.0))));
    row.field->setText(QString::fromStdString(formats::csvNumber(value)));
    row.field->setCursorPosition(0);
}

void ParameterSliders::rebuild(const language::Parameters& parameters) {
    rows_.clear();
    QWidget* page =
        parameters.empty()
            ? makeHintLabel(tr("For a slider, add a section [parameters] with a line 'name : default least greatest'."))
            : new QWidget;
    auto* grid = new QGridLayout(page);
    std::vector<std::pair<std::string, language::Parameter>> ordered(parameters.begin(), parameters.end());
    std::ranges::sort(ordered, {}, [](const auto& entry) { return entry.second.span.begin; });
    for (const auto& [name, range] : ordered) {
        const QString label = QString::fromStdString(name);
        const bool bounded = std::isfinite(range.least);
        const double far = range.value == 0 ? 1 : 2 * range.value;
        const Row row{name,
                      range,
                      bounded ? range.least : std::min(0.0, far),
                      bounded ? range.greatest : std::max(0.0, far),
                      new QSlider(Qt::Horizontal),
                      makeField("parameter-" + label, tr("Type a value, and press Return"), "0.00000")};
        row.slider->setObjectName("slider-" + label);
        row.slider->setRange(0, places);
        row.slider->setMinimumWidth(60);
        row.slider->setToolTip(tr("From %1 to %2").arg(formatNumber(row.least), formatNumber(row.greatest)));
        const auto line = static_cast<int>(rows_.size());
        auto* title = new QLabel(QString::fromStdString(range.caption.label.empty() ? name : range.caption.label));
        auto* unit = makeMutedLabel(QString::fromStdString(range.caption.unit));
        title->setTextFormat(Qt::PlainText);
        title->setToolTip(tr("The parameter %1").arg(label));
        unit->setTextFormat(Qt::PlainText);
        title->setWordWrap(true);
        unit->setWordWrap(true);
        grid->addWidget(title, line, 0);
        grid->addWidget(unit, line, 3);
        grid->addWidget(row.slider, line, 1);
        grid->addWidget(row.field, line, 2);
        connect(row.slider, &QSlider::valueChanged, this, [this, row](int place) {
            // The slider gives round values. Over a wide range they are whole numbers, as coordinates and sizes have to
            // be.
            constexpr int leastSpanForWholeSteps = 20;
            const double span = row.greatest - row.least;
            const double step = span >= leastSpanForWholeSteps ? std::max(1.0, std::floor(niceStep(span, places)))
                                                               : niceStep(span, places);
            const double value = std::clamp(
                QString::number(step * std::round((row.least + span * place / places) / step), 'g', 12).toDouble(),
                row.least, row.greatest);
            row.field->setText(QString::fromStdString(formats::csvNumber(value)));
            emit valueChosen(row.name, value);
        });
        connect(row.field, &QLineEdit::returnPressed, this, [this, row] {
            const auto value = parseNumber(row.field->text().trimmed().toStdString());
            const bool good = value && *value >= row.range.least && *value <= row.range.greatest;
            markInvalid(*row.field, !good);
            if (good) {
                showValue(row, *value);
                emit valueChosen(row.name, *value);
            }
        });
        rows_.push_back(row);
    }
    grid->setColumnStretch(1, 1);
    grid->setRowStretch(grid->rowCount(), 1);
    setWidget(page);
    usePageBackground(*page);
}

}  // namespace tessera::viz
