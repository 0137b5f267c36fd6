#include "viz/figures/figure_export.h"

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>
#include <QSvgGenerator>

#include "engine/base/system/output_file.h"

namespace tessera::viz {
QImage renderFigure(const Figure& figure, QSize pixels) {
    constexpr qint64 mostPixels = 400'000'000;
    QImage image(qint64{pixels.width()} * pixels.height() <= mostPixels ? pixels : QSize(), QImage::Format_RGB32);
    if (image.isNull()) {
        throw FileError("there is not enough memory for an image of that size");
    }
    figure.paint(image, pixels);
    const int dotsPerMetre = qRound(1000 * pixels.width() / figure.page().millimetres.width());
    image.setDotsPerMeterX(dotsPerMetre);
    image.setDotsPerMeterY(dotsPerMetre);
    return image;
}

void writeFigure(const Figure& figure, const QString& path) {
    const Page& page = figure.page();
    OutputFile file(path.toStdString());
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    if (path.endsWith(".svg", Qt::CaseInsensitive)) {
        QSvgGenerator svg;
        svg.setOutputDevice(&buffer);
        svg.setResolution(page.dotsPerInch);
        svg.setSize(page.pixels());
        svg.setViewBox(QRect({}, page.pixels()));
        svg.setTitle("Tessera");
        figure.paint(svg, page.pixels());
    } else if (path.endsWith(".pdf", Qt::CaseInsensitive)) {
        QPdfWriter pdf(&buffer);
        pdf.setCreator("Tessera");
        pdf.setTitle(page.title);
        pdf.setResolution(page.dotsPerInch);
        pdf.setPageSize(QPageSize(page.millimetres, QPageSize::Millimeter, {}, QPageSize::ExactMatch));
        pdf.setPageMargins({});
        figure.paint(pdf, page.pixels());
    } else if (!renderFigure(figure, page.pixels()).save(&buffer, "PNG")) {
        throw FileError("the image could not be encoded");
    }
    file.write({buffer.data().constData(), static_cast<std::size_t>(buffer.size())});
    file.commit();
}

}  // namespace tessera::viz
