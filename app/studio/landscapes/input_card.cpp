#include "app/studio/landscapes/input_card.h"

#include <algorithm>
#include <cmath>

#include <QComboBox>
#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPainter>

#include "viz/colours/colour_scale.h"
#include "viz/widgets/controls.h"

namespace tessera::studio {
namespace {

constexpr QSize thumbnailSize(120, 72);

QPixmap mapOf(const analysis::InputPreview& preview) {
    const model::Supply& supply = preview.supply;
    viz::ColourScale scale;
    // Class codes are coloured by their rank, since their numbers are not quantities.
    const bool hasRange = supply.least <= supply.greatest;
    scale.setRange(supply.classes.empty() && hasRange ? supply.least : 0,
                   !supply.classes.empty() ? static_cast<double>(supply.classes.size() - 1)
                   : hasRange              ? supply.greatest
                                           : 1);
    QImage image(preview.columns, static_cast<int>(preview.values.size()) / preview.columns, QImage::Format_ARGB32);
    for (int pixel = 0; const double value : preview.values) {
        const auto order = std::distance(supply.classes.begin(), supply.classes.lower_bound(value));
        image.setPixel(
            pixel % preview.columns, pixel / preview.columns,
            scale.colourOf(supply.classes.empty() || std::isnan(value) ? value : static_cast<double>(order)));
        ++pixel;
    }
    return QPixmap::fromImage(image.scaled(thumbnailSize, Qt::KeepAspectRatio));
}

/// Draws the input's series as a step chart, in which each value holds until the next.
QPixmap chartOf(const analysis::InputPreview& preview, const QPalette& palette) {
    const double least = std::min(0.0, preview.supply.least);
    const double height = preview.supply.greatest > least ? preview.supply.greatest - least : 1;
    const double length = std::max({preview.seconds.back(), preview.supply.length.seconds(), 1.0});
    const QRectF frame = QRectF({}, thumbnailSize).adjusted(3, 3, -3, -3);
    QPolygonF line;
    for (std::size_t row = 0; row < preview.values.size(); ++row) {
        for (const double time :
             {preview.seconds[row], row + 1 < preview.values.size() ? preview.seconds[row + 1] : length}) {
            if (std::isfinite(preview.values[row])) {
                line << QPointF(frame.left() + frame.width() * time / length,
                                frame.bottom() - frame.height() * (preview.values[row] - least) / height);
            }
        }
    }
    QPixmap picture(thumbnailSize);
    picture.fill(palette.color(QPalette::Base));
    QPainter painter(&picture);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(palette.color(QPalette::Highlight), 1.5));
    painter.drawPolyline(line);
    return picture;
}

}  // namespace

InputCard::InputCard(const analysis::Starter::Ask& ask, const std::function<void()>& changed)
    : withoutFile_(
          ask.usual
              ? tr("It is a parameter, at %1 %2").arg(*ask.usual).arg(QString::fromStdString(ask.input.caption.unit))
              : ""),
      picture_(new QLabel),
      text_(new QLabel),
      part_(viz::makeComboBox("part-" + QString::fromStdString(ask.input.spelling),
                              tr("The column, band or variable that gives it"))),
      unit_(viz::makeField("unit-" + QString::fromStdString(ask.input.spelling),
                           tr("The unit that the file's numbers are in, if it says none or a wrong one"),
                           tr("Unit in the file"))) {
    picture_->setFixedWidth(thumbnailSize.width());
    picture_->setAlignment(Qt::AlignHCenter | Qt::AlignTop);
    picture_->setObjectName("picture-" + QString::fromStdString(ask.input.spelling));
    text_->setObjectName("about-" + QString::fromStdString(ask.input.spelling));
    text_->setTextFormat(Qt::PlainText);
    text_->setWordWrap(true);
    text_->setAlignment(Qt::AlignTop);
    part_->setFixedWidth(190);
    unit_->setVisible(!ask.input.caption.unit.empty());
    auto* title = new QLabel(QString::fromStdString(ask.label()));
    title->setTextFormat(Qt::PlainText);
    title->setStyleSheet("font-weight: bold");
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins({});
    grid->addWidget(picture_, 0, 0, 2, 1);
    grid->addWidget(title, 0, 1);
    grid->addWidget(part_, 0, 2);
    grid->addWidget(unit_, 0, 3);
    grid->addWidget(text_, 1, 1, 1, 3);
    grid->setColumnStretch(1, 1);
    grid->setRowStretch(1, 1);
    offer({});
    connect(part_, &QComboBox::currentIndexChanged, this, changed);
    connect(unit_, &QLineEdit::textChanged, this, changed);
}

std::string InputCard::words() const {
    const QString unit = unit_->text().trimmed();
    return ((part_->currentIndex() > 0 ? part_->currentText() : "") + (unit.isEmpty() ? "" : " unit \"" + unit + '"'))
        .trimmed()
        .toStdString();
}

void InputCard::offer(const std::vector<std::string>& parts) {
    const QSignalBlocker quiet(part_);
    const QString chosen = part_->currentText();
    part_->clear();
    part_->addItem(tr("Automatic"));
    std::ranges::for_each(parts, [this](const std::string& part) { part_->addItem(QString::fromStdString(part)); });
    part_->setCurrentText(chosen);
    part_->setVisible(parts.size() > 1);
}

void InputCard::showPreview(const analysis::InputPreview* preview, bool hasModel) {
    QString text = preview != nullptr ? QString::fromStdString(preview->supply.describe())
                   : hasModel         ? withoutFile_
                                      : "";
    for (const std::string& concern : preview != nullptr ? preview->supply.concerns : std::vector<std::string>()) {
        text += tr("\nWarning: %1").arg(QString::fromStdString(concern));
    }
    text_->setText(text);
    picture_->setPixmap(preview == nullptr || preview->values.empty() ? QPixmap()
                        : preview->columns > 0                        ? mapOf(*preview)
                                                                      : chartOf(*preview, palette()));
}

}  // namespace tessera::studio
