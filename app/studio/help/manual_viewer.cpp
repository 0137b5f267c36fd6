#include "app/studio/help/manual_viewer.h"

#include <QAbstractTextDocumentLayout>
#include <QBoxLayout>
#include <QComboBox>
#include <QDesktopServices>
#include <QDockWidget>
#include <QLineEdit>
#include <QMainWindow>
#include <QPushButton>
#include <QRegularExpression>
#include <QScrollBar>
#include <QStandardItemModel>
#include <QTextBlock>
#include <QTextBrowser>

#include "app/studio/bus/events.h"
#include "app/studio/help/contents.h"
#include "app/studio/help/manual_pages.h"
#include "app/studio/shell/docks.h"
#include "engine/language/constants.h"
#include "engine/language/functions.h"
#include "viz/widgets/controls.h"

namespace tessera::studio {

namespace {

/// Shows a page of the manual, or what a search of all pages has found.
class ManualViewer final : public QWidget {
public:
    explicit ManualViewer(EventBus& bus) : bus_(bus) {
        // Some styles would open the list over the whole height of the screen.
        pages_->setStyleSheet("QComboBox { combobox-popup: 0; }");
        pages_->setMaxVisibleItems(24);
        for (const Chapter& chapter : manualChapters()) {
            pages_->addItem(chapter.title);
            qobject_cast<QStandardItemModel*>(pages_->model())->item(pages_->count() - 1)->setEnabled(false);
            for (const QString& page : chapter.names) {
                pages_->addItem("  " + shippedText("docs/" + page).section('\n', 0, 0).mid(2), page);
            }
        }
        search_->setObjectName("manualSearch");
        search_->setPlaceholderText(tr("Search all pages"));
        search_->setToolTip(tr("List the sections that have all these words"));
        search_->setClearButtonEnabled(true);
        text_->setOpenLinks(false);
        text_->setFrameShape(QFrame::NoFrame);
        text_->setSearchPaths({":/docs"});
        text_->document()->setDocumentMargin(16);
        auto* column = new QVBoxLayout(this);
        column->setContentsMargins({});
        column->addWidget(viz::makeBar(
            {viz::makePushButton("manualBack", tr("Back"), tr("Go to where you were before"), [this] { goBack(); }),
             pages_, nullptr, search_}));
        column->addWidget(text_, 1);
        connect(pages_, &QComboBox::activated, this, [this] { follow(pages_->currentData().toString()); });
        connect(text_, &QTextBrowser::anchorClicked, this, &ManualViewer::follow);
        connect(search_, &QLineEdit::textEdited, this, [this](const QString& words) {
            words.trimmed().size() > 1 ? fillWithResults(*text_->document(), words) : turnTo(place_);
            searches_ = words.trimmed().size() > 1;
        });
    }

    void lookUp(const QString& page, const QString& name) {
        follow(page);
        // Names are defined at the start of a table's cell.
        if (const QString escaped = QRegularExpression::escape(name);
            !name.isEmpty() && !text_->find(QRegularExpression('^' + escaped + "\\b"))) {
            text_->find(name, QTextDocument::FindWholeWords);
        }
    }

    void follow(const QUrl& link) {
        if (link.scheme() == "model") {
            bus_.publish(NewModelWanted{link.path()});
        } else if (!link.isRelative()) {
            QDesktopServices::openUrl(link);
        } else if (const QString example = link.path().section('/', 2, 2);
                   link.path().startsWith("../models/") && !shippedText("models/" + example + "/README.md").isEmpty()) {
            bus_.publish(OpenWanted{copyOfExample(example)});
        } else if (link.path().isEmpty() || pages_->findData(link.path()) >= 0) {
            earlier_.push_back({place_, text_->verticalScrollBar()->value(), searches_ ? search_->text() : QString()});
            QUrl place = link;
            place.setPath(link.path().isEmpty() ? place_.path() : link.path());
            turnTo(place);
        }
    }

private:
    /// A page or a search that the user has left.
    struct Visit {
        QUrl place;
        int scrolled;
        QString words;
    };

    /// Shows the page and heading that the URL names. The URL's query is a word to highlight.
    void turnTo(const QUrl& place) {
        place_ = place;
        searches_ = false;
        pages_->setCurrentIndex(pages_->findData(place.path()));
        fillWithPage(*text_->document(), place.path());
        text_->moveCursor(QTextCursor::Start);
        for (QTextBlock block = text_->document()->begin(); block.isValid(); block = block.next()) {
            if (block.blockFormat().headingLevel() > 0 && anchorOf(block.text()) == place.fragment()) {
                text_->setTextCursor(QTextCursor(block));
                text_->verticalScrollBar()->setValue(
                    static_cast<int>(text_->document()->documentLayout()->blockBoundingRect(block).top()));
            }
        }
        text_->find(place.query(QUrl::FullyDecoded));
    }

    void goBack() {
        if (earlier_.size() > 1) {
            const Visit visit = earlier_.takeLast();
            turnTo(visit.place);
            search_->setText(visit.words);
            emit search_->textEdited(visit.words);
            // Asking for the size lays out the whole page, so that it can be scrolled.
            text_->document()->documentLayout()->documentSize();
            text_->verticalScrollBar()->setValue(visit.scrolled);
        }
    }

    EventBus& bus_;
    QComboBox* pages_ = viz::makeComboBox("manualPage", tr("The pages, in the order in which to read them"));
    QLineEdit* search_ = new QLineEdit;
    QTextBrowser* text_ = new QTextBrowser;
    QUrl place_;
    bool searches_ = false;
    /// The history of visits. Its first entry is from before any page was shown.
    QList<Visit> earlier_;
};

/// Opens the manual. It starts as a tab beside the view of the cells, so that it does not cover the editor.
ManualViewer& openManual(EventBus& bus, QMainWindow& window) {
    auto* dock = window.findChild<QDockWidget*>("manual");
    if (dock == nullptr) {
        dock = makeDock("manual", QObject::tr("Manual"), new ManualViewer(bus));
        window.addDockWidget(Qt::RightDockWidgetArea, dock);
        window.tabifyDockWidget(window.findChild<QDockWidget*>("view"), dock);
        watchOpenness(*dock, [&bus, dock] { bus.publish(ManualShown{isOpen(*dock)}); });
    }
    dock->show();
    dock->raise();
    bus.publish(ManualShown{true});
    return dynamic_cast<ManualViewer&>(*dock->widget());
}

}  // namespace

void showManualPage(EventBus& bus, QMainWindow& window, const QString& page) {
    openManual(bus, window).follow(page);
}

void showManual(EventBus& bus, QMainWindow& window, const QString& name) {
    const std::string lower = name.toLower().toStdString();
    const bool isFunction = language::findFunction(lower) != nullptr || language::findConstant(lower) != nullptr;
    openManual(bus, window).lookUp(isFunction ? "functions.md" : "language.md", name);
}

}  // namespace tessera::studio
