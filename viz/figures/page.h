#pragma once

#include <optional>

#include <QFont>
#include <QJsonObject>
#include <QPalette>
#include <QSizeF>

namespace tessera::viz {

/// How a figure is printed: its size, its type and its labels.
///
/// A figure is laid out in units of which its font is `fontUnits` high, so that margins and lines grow with the type.
struct Page {
    static constexpr int fontUnits = 13;
    static constexpr double millimetresPerInch = 25.4;

    /// A page for a screen image of this size. It is laid out at most 1000 units wide.
    static Page ofPixels(QSize pixels);
    /// Reads a page from JSON. Fields that are missing or out of range get their defaults.
    static Page of(const QJsonObject& json);
    [[nodiscard]] QJsonObject json() const;

    [[nodiscard]] QSize pixels() const;
    [[nodiscard]] double unitsPerMillimetre() const;
    /// The colours of a page: black on white, whatever the window's theme.
    static QPalette colours();
    /// The font of figures, whose size is fontUnits.
    [[nodiscard]] static QFont font();

    QSizeF millimetres{170, 110};
    int dotsPerInch = 300;
    double fontPoints = 8;
    QString title{};
    /// Labels for all panels. Where one is empty, each panel uses its own.
    QString xLabel{};
    QString yLabel{};
    QString legend{};
    /// Whether maps have axes.
    bool axes = true;
    /// The width of a cell that has no place on Earth, such as `15 m`. Without it, distances are in cells.
    QString cellSize{};
    /// The ends of the colour maps. Without them, a locked view's range is used, or else that of the values in the
    /// figure.
    std::optional<double> least{};
    std::optional<double> greatest{};
    /// The number of panels in a row, or of times if there is one panel. With 0, the number that makes them largest.
    int columns = 0;
    /// Whether the pictures, if there are several, are marked (a), (b) and so on.
    bool letters = false;

    // The bounds of the numbers above.
    static constexpr std::pair<double, double> sides{20, 2000};
    static constexpr std::pair<int, int> resolutions{50, 2400};
    static constexpr std::pair<double, double> fontSizes{4, 72};
    static constexpr std::pair<int, int> columnCounts{0, 12};
};

}  // namespace tessera::viz
