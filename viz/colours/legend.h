#pragma once

#include <QWidget>

#include "viz/colours/legend_stack.h"

namespace tessera::viz {

/// The legend beside a view.
class Legend final : public QWidget {
    Q_OBJECT

public:
    explicit Legend(QWidget* parent = nullptr);

    /// Sets what the legend shows. The arguments are those of LegendStack's constructor.
    void setScale(const ColourScale& scale, const QString& title = {}, std::span<const Key> keys = {});
    [[nodiscard]] const QString& title() const { return stack_.first().title(); }
    [[nodiscard]] const QStringList& labels() const { return stack_.first().labels(); }
    [[nodiscard]] QStringList otherTitles() const { return stack_.otherTitles(); }

protected:
    void resizeEvent(QResizeEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    [[nodiscard]] QRect area() const { return rect().adjusted(0, 4, 0, -4); }
    [[nodiscard]] int neededWidth() const;

    LegendStack stack_;
};

}  // namespace tessera::viz
