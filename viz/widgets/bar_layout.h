#pragma once

#include <QLayout>
#include <QWidget>

namespace tessera::viz {

/// A row of controls that goes on in further rows where it is too narrow. Spacers, and widgets whose width is
/// `Ignored`, share the spare width.
class BarLayout final : public QLayout {
public:
    using QLayout::QLayout;
    ~BarLayout() override { qDeleteAll(items_); }

    void addItem(QLayoutItem* item) override { items_ << item; }
    [[nodiscard]] int count() const override { return static_cast<int>(items_.size()); }
    [[nodiscard]] QLayoutItem* itemAt(int index) const override { return items_.value(index); }
    QLayoutItem* takeAt(int index) override { return index >= 0 && index < count() ? items_.takeAt(index) : nullptr; }

    [[nodiscard]] QSize sizeHint() const override { return {0, heightForWidth(QWIDGETSIZE_MAX)}; }
    [[nodiscard]] QSize minimumSize() const override { return sizeHint(); }
    [[nodiscard]] bool hasHeightForWidth() const override { return true; }
    [[nodiscard]] int heightForWidth(int width) const override { return arrange({0, 0, width, 0}, false); }
    void setGeometry(const QRect& area) override;

private:
    /// Lays the controls out in `area`, moving them only if `moves` is set. Returns the height that they take.
    [[nodiscard]] int arrange(const QRect& area, bool moves) const;

    QList<QLayoutItem*> items_;
};

}  // namespace tessera::viz
