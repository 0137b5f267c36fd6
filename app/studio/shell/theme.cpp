#include "app/studio/shell/theme.h"

#include <QApplication>
#include <QDBusConnection>
#include <QDBusMessage>
#include <QDBusPendingCallWatcher>
#include <QDBusPendingReply>
#include <QFile>
#include <QFontDatabase>
#include <QIconEngine>
#include <QLabel>
#include <QPainter>
#include <QProxyStyle>
#include <QSettings>
#include <QSvgRenderer>

namespace tessera::studio {
namespace {

/// The colours of the light or the dark theme.
struct Colours {
    QRgb window, base, alternate, grid, line, hover, text, muted, accent;
};

constexpr Colours light{0xF3F4F6, 0xFFFFFF, 0xF6F8FA, 0xECEEF1, 0xD6D9DF, 0xE4E7EB, 0x1F232A, 0x69707D, 0xD9531E};
constexpr Colours dark{0x24272E, 0x1B1D22, 0x23262C, 0x2A2D34, 0x3B3F48, 0x32363F, 0xE2E5EA, 0x959CA9, 0xF07F45};

QByteArray resource(const QString& path) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

QPalette paletteOf(const Colours& colours) {
    QPalette palette(QColor(colours.window), QColor(colours.window));
    const auto set = [&](std::initializer_list<QPalette::ColorRole> roles, QRgb colour) {
        for (const QPalette::ColorRole role : roles) {
            palette.setColor(role, QColor(colour));
        }
    };
    set({QPalette::Base, QPalette::ToolTipBase}, colours.base);
    set({QPalette::AlternateBase}, colours.alternate);
    set({QPalette::Midlight}, colours.grid);
    set({QPalette::Mid}, colours.line);
    set({QPalette::Text, QPalette::WindowText, QPalette::ButtonText, QPalette::ToolTipText}, colours.text);
    set({QPalette::PlaceholderText}, colours.muted);
    set({QPalette::Highlight, QPalette::Link}, colours.accent);
    set({QPalette::HighlightedText}, 0xFFFFFF);
    QColor faded(colours.muted);
    faded.setAlpha(150);
    for (const QPalette::ColorRole role : {QPalette::Text, QPalette::WindowText, QPalette::ButtonText}) {
        palette.setColor(QPalette::Disabled, role, faded);
    }
    return palette;
}

/// The Fusion style, but labels and message boxes show plain text unless they are told that it is HTML. Qt would
/// otherwise guess, and many of them show file names and words from models.
class PlainTextStyle final : public QProxyStyle {
public:
    PlainTextStyle() : QProxyStyle("Fusion") {}

    using QProxyStyle::polish;
    void polish(QWidget* widget) override {
        QProxyStyle::polish(widget);
        // Tool tips are left alone: they need HTML to wrap their lines, so whoever sets one escapes its text.
        if (auto* label = qobject_cast<QLabel*>(widget);
            label != nullptr && label->textFormat() == Qt::AutoText && label->windowType() != Qt::ToolTip) {
            label->setTextFormat(Qt::PlainText);
        }
    }
};

/// Draws an SVG icon in the text colour of the current theme.
class ThemedIconEngine final : public QIconEngine {
public:
    explicit ThemedIconEngine(QByteArray svg) : svg_(std::move(svg)) {}

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State /*state*/) override {
        const QByteArray colour = QApplication::palette().color(QPalette::Active, QPalette::Text).name().toLatin1();
        painter->save();
        painter->setOpacity(mode == QIcon::Disabled ? 0.3 : 0.85);
        QSvgRenderer(QByteArray(svg_).replace("currentColor", colour)).render(painter, rect);
        painter->restore();
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
        QPixmap pixmap(size);
        pixmap.fill(Qt::transparent);
        QPainter painter(&pixmap);
        paint(&painter, pixmap.rect(), mode, state);
        return pixmap;
    }

    [[nodiscard]] QIconEngine* clone() const override { return new ThemedIconEngine(svg_); }

private:
    QByteArray svg_;
};

}  // namespace

QIcon themedIcon(const QString& name) {
    return QIcon(new ThemedIconEngine(resource(":/icons/" + name + ".svg")));
}

Theme::Theme(QObject* parent)
    : QObject(parent),
      choice_(static_cast<Choice>(std::clamp(QSettings().value("theme").toInt(), 0, 2))),
      systemIsDark_(QApplication::palette().color(QPalette::Window).lightness() < 128) {
    QApplication::setStyle(new PlainTextStyle);
    // DejaVu is the fallback when no desktop has chosen a font.
    if (QFontInfo(QApplication::font()).family().startsWith("DejaVu") && QFontDatabase::hasFamily("Inter")) {
        QApplication::setFont(QFont("Inter", 10));
    }
    apply();
    if (qEnvironmentVariableIsSet("DBUS_SESSION_BUS_ADDRESS")) {
        followDesktop();
    }
}

void Theme::choose(Choice choice) {
    choice_ = choice;
    QSettings().setValue("theme", static_cast<int>(choice));
    apply();
}

/// Qt 6.4 does not know the desktop's colour scheme, so this asks the desktop portal.
void Theme::followDesktop() {
    const QString service = "org.freedesktop.portal.Desktop";
    const QString path = "/org/freedesktop/portal/desktop";
    const QString settings = "org.freedesktop.portal.Settings";
    QDBusConnection bus = QDBusConnection::sessionBus();
    // QtDBus takes a slot only by name.
    bus.connect(service, path, settings, "SettingChanged", this,
                SLOT(desktopSettingChanged(QString, QString, QDBusVariant)));
    QDBusMessage read = QDBusMessage::createMethodCall(service, path, settings, "Read");
    read << "org.freedesktop.appearance" << "color-scheme";
    connect(new QDBusPendingCallWatcher(bus.asyncCall(read), this), &QDBusPendingCallWatcher::finished, this,
            [this](QDBusPendingCallWatcher* call) {
                if (const QDBusPendingReply<QDBusVariant> reply = *call; reply.isValid()) {
                    desktopSettingChanged("org.freedesktop.appearance", "color-scheme",
                                          reply.value().variant().value<QDBusVariant>());
                }
            });
}

void Theme::desktopSettingChanged(const QString& group, const QString& key, const QDBusVariant& value) {
    if (group == "org.freedesktop.appearance" && key == "color-scheme") {
        systemIsDark_ = value.variant().toUInt() == 1;
        apply();
    }
}

void Theme::apply() const {
    const Colours& colours = choice_ == Choice::Dark || (choice_ == Choice::System && systemIsDark_) ? dark : light;
    QString sheet = resource(":/style.qss");
    for (const auto& [name, colour] : {std::pair{"@window", colours.window},
                                       {"@base", colours.base},
                                       {"@line", colours.line},
                                       {"@hover", colours.hover},
                                       {"@text", colours.text},
                                       {"@muted", colours.muted},
                                       {"@accent", colours.accent}}) {
        sheet.replace(name, QColor(colour).name());
    }
    // Widgets under a style sheet keep the palette that they were polished with.
    qApp->setStyleSheet({});
    QApplication::setPalette(paletteOf(colours));
    qApp->setStyleSheet(sheet);
}

}  // namespace tessera::studio
