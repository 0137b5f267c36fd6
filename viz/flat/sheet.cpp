#include "viz/flat/sheet.h"

namespace tessera::viz {

void Sheet::recolour() {
    if (kind == Kind::Cells && frames[0]) {
        std::vector<QRgb> made(frames[0]->values.size());
        key.scale.colourAll(frames[0]->values, made.data());
        colours = std::make_shared<const std::vector<QRgb>>(std::move(made));
    }
}

void Sheet::layOn(std::span<QRgb> under, std::size_t first) const {
    if (colours) {
        layColours(std::span(*colours).subspan(first, under.size()), opacity, under);
    } else if (shades) {
        std::ranges::transform(
            under, std::span(*shades).subspan(first), under.begin(),
            [share = static_cast<float>(opacity)](QRgb colour, float shade) {
                const auto factor = static_cast<int>(256 + 256 * share * (shade - 1));
                const auto lit = [factor](int part) { return std::min(UINT8_MAX, part * factor >> 8); };
                return qRgba(lit(qRed(colour)), lit(qGreen(colour)), lit(qBlue(colour)), qAlpha(colour));
            });
    }
}

void layColours(std::span<const QRgb> colours, double opacity, std::span<QRgb> under) {
    const auto share = static_cast<QRgb>(qRound(256 * opacity));
    std::ranges::transform(colours, under, under.begin(), [share](QRgb top, QRgb bottom) {
        // Red and blue are far enough apart to be mixed in one word.
        const auto mixed = [=, below = qAlpha(bottom) > 0 ? bottom : paperColour](QRgb parts) {
            return ((top & parts) * share + (below & parts) * (256 - share)) >> 8 & parts;
        };
        return qAlpha(top) > 0 ? 0xFF000000 | mixed(0xFF00FF) | mixed(0x00FF00) : bottom;
    });
}

}  // namespace tessera::viz
