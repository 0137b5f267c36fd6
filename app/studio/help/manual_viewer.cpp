#include "app/studio/help/manual_viewer.h"

#include <QAbstractTextDocumentLayout>
#include <QBoxLayout>
#include <QDesktopServices>
#include <QDialog>
#include <QDir>
#include <QLineEdit>
#include <QListWidget>
#include <QRegularExpression>
#include <QScrollBar>
#include <QTextBlock>
#include <QTextBrowser>

#include "app/studio/help/markdown.h"
#include "engine/language/constants.h"
#include "engine/language/functions.h"

namespace tessera::studio {

namespace {

/// A window for reading and searching the pages of the manual.
class ManualViewer final : public QDialog {
public:
    explicit ManualViewer(QWidget& window) : QDialog(&window) {
        setObjectName("manual");
        setWindowTitle(tr("Tessera Manual"));
        resize(QSize(1040, 720).boundedTo(window.size() * 0.9));
        auto* row = new QHBoxLayout(this);
        auto* side = new QVBoxLayout;
        auto* search = new QLineEdit;
        search->setPlaceholderText(tr("Find in this page"));
        search->setFixedWidth(190);
        pages_->setFixedWidth(190);
        side->addWidget(search);
        side->addWidget(pages_);
        row->addLayout(side);
        row->addWidget(text_, 1);
        text_->setOpenLinks(false);
        text_->setFrameShape(QFrame::NoFrame);
        text_->setSearchPaths({":/docs"});
        for (const QFileInfo& page : QDir(":/docs").entryInfoList({"*.md"})) {
            (new QListWidgetItem(read(page.fileName()).section('\n', 0, 0).mid(2), pages_))
                ->setData(Qt::UserRole, page.fileName());
        }
        connect(pages_, &QListWidget::currentItemChanged, this,
                [this](const QListWidgetItem* item) { load(item->data(Qt::UserRole).toString()); });
        connect(text_, &QTextBrowser::anchorClicked, this, &ManualViewer::follow);
        connect(search, &QLineEdit::returnPressed, this, [this, search] {
            if (!text_->find(search->text())) {
                text_->moveCursor(QTextCursor::Start);
                text_->find(search->text());
            }
        });
    }

    void lookUp(const QString& page, const QString& name) {
        turnTo(page);
        text_->moveCursor(QTextCursor::Start);
        // Names are defined at the start of a table's cell.
        if (const QString escaped = QRegularExpression::escape(name);
            !name.isEmpty() && !text_->find(QRegularExpression('^' + escaped + "\\b"))) {
            text_->find(name, QTextDocument::FindWholeWords);
        }
    }

    void follow(const QUrl& link) {
        if (!link.isRelative()) {
            QDesktopServices::openUrl(link);
            return;
        }
        turnTo(link.path());
        for (QTextBlock block = text_->document()->begin(); block.isValid(); block = block.next()) {
            if (block.blockFormat().headingLevel() > 0 &&
                block.text().toLower().remove(QRegularExpression(R"([^\w\s-])")).replace(' ', '-') == link.fragment()) {
                text_->verticalScrollBar()->setValue(
                    static_cast<int>(text_->document()->documentLayout()->blockBoundingRect(block).top()));
            }
        }
    }

private:
    static QString read(const QString& page) {
        QFile file(":/docs/" + page);
        return file.open(QIODevice::ReadOnly) ? file.readAll() : "";
    }

    void turnTo(const QString& page) {
        for (int row = 0; row < pages_->count(); ++row) {
            if (pages_->item(row)->data(Qt::UserRole) == page) {
                pages_->setCurrentRow(row);
            }
        }
    }

    void load(const QString& page) {
        text_->document()->setDocumentMargin(16);
        showMarkdown(*text_->document(), read(page));
    }

    QListWidget* pages_ = new QListWidget;
    QTextBrowser* text_ = new QTextBrowser;
};

ManualViewer* openManual(QWidget& window) {
    auto* viewer = dynamic_cast<ManualViewer*>(window.findChild<QDialog*>("manual"));
    viewer = viewer != nullptr ? viewer : new ManualViewer(window);
    viewer->show();
    viewer->raise();
    return viewer;
}

}  // namespace

void showManualPage(QWidget& window, const QString& page) {
    openManual(window)->follow(page);
}

void showManual(QWidget& window, const QString& name) {
    const std::string lower = name.toLower().toStdString();
    openManual(window)->lookUp(language::findFunction(lower) != nullptr || language::findConstant(lower) != nullptr
                                   ? "functions.md"
                                   : "language.md",
                               name);
}

}  // namespace tessera::studio
