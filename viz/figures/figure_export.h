#pragma once

#include <QImage>

#include "viz/figures/figure.h"

// Exports a figure as an image or as vectors.
namespace tessera::viz {

/// Paints a figure into an image. Throws FileError if there is not enough memory.
QImage renderFigure(const Figure& figure, QSize pixels);

/// Writes PNG, SVG or PDF, as the name's ending says, at the size of its page. An earlier file is replaced only once
/// the new one is whole. Throws FileError.
void writeFigure(const Figure& figure, const QString& path);

}  // namespace tessera::viz
