#include "app/studio/help/description_dock.h"

#include <QDir>
#include <QDockWidget>
#include <QTextBrowser>

#include "app/studio/bus/events.h"
#include "app/studio/help/markdown.h"
#include "app/studio/shell/docks.h"
#include "engine/analysis/export/web_page.h"

namespace tessera::studio {

namespace {

QString readmeOf(const QString& path) {
    constexpr qint64 mostBytes = 1 << 16;
    const QFileInfo model(path);
    QFile readme(model.dir().filePath("README.md"));
    const bool isOwn = model.dir().dirName() == model.completeBaseName() && QFileInfo(readme).isFile();
    return isOwn && readme.open(QIODevice::ReadOnly) ? readme.read(mostBytes) : QString();
}

void describeIn(QTextDocument& document, const QString& path, const model::Model& model) {
    if (const QString readme = readmeOf(path); !readme.isEmpty()) {
        // A top-level heading would fill the panel, so it is demoted.
        showMarkdown(document, readme.startsWith("# ") ? "##" + readme : readme);
    } else {
        document.setPlainText(QString::fromStdString(analysis::openingComment(model.text->modelFile())));
    }
}

}  // namespace

QString descriptionOf(const QString& path, const model::Model& model) {
    QTextDocument document;
    describeIn(document, path, model);
    return document.toPlainText().replace('\n', readmeOf(path).isEmpty() ? "\n" : "\n\n");
}

QDockWidget* makeDescriptionDock(EventBus& bus) {
    auto* text = new QTextBrowser;
    text->setOpenLinks(false);
    text->setFrameShape(QFrame::NoFrame);
    text->document()->setDocumentMargin(10);
    text->setPlaceholderText(QObject::tr("Start the model with a comment, and it appears here."));
    QObject::connect(text, &QTextBrowser::anchorClicked, text, [&bus](const QUrl& link) {
        if (link.isRelative() && link.path().contains("docs/")) {
            bus.publish(ManualPageWanted{link.toString().section("docs/", -1)});
        }
    });
    bus.subscribe<ModelFileChosen>(text, [text](const ModelFileChosen&) { text->clear(); });
    bus.subscribe<ModelChecked>(text, [&bus, text](const ModelChecked& event) {
        const QString path = bus.latest<ModelFileChosen>().path;
        if (event.model && (text->document()->isEmpty() || readmeOf(path).isEmpty())) {
            describeIn(*text->document(), path, *event.model);
        }
    });
    return makeDock("description", QObject::tr("Description"), text);
}

}  // namespace tessera::studio
