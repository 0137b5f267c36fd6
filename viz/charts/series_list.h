#pragma once

#include <QTreeWidget>

namespace tessera::viz {

/// Lists what a chart could show, each with its present value. The user ticks those to plot, and chooses their axes.
class SeriesList final : public QTreeWidget {
    Q_OBJECT

public:
    /// Where a series is plotted.
    enum class Axis : std::uint8_t { None, Left, Right };
    /// One line of the list.
    struct Row {
        /// A key that is unique among the rows.
        QString key;
        QString label;
        Axis axis = Axis::None;
        bool isRemovable = false;
    };

    SeriesList();

    void setRows(const std::vector<Row>& rows);
    void setValue(int row, const QString& text);
    /// Marks a row with a dot of its curve's colour, or with none if the colour is invalid.
    void setColour(int row, const QColor& colour);
    [[nodiscard]] QSize sizeHint() const override;
    [[nodiscard]] QSize minimumSizeHint() const override { return {sizeHint().width() / 2, 0}; }

signals:
    void axisChosen(const QString& key, tessera::viz::SeriesList::Axis axis);
    void removalWanted(const QString& key);
};

}  // namespace tessera::viz
