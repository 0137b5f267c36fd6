#include "app/studio/help/welcome_page.h"

#include <QBoxLayout>
#include <QEvent>
#include <QFileInfo>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QMainWindow>
#include <QMenu>
#include <QPushButton>
#include <QSettings>
#include <QStatusBar>
#include <QTabBar>
#include <QToolBar>

#include "app/studio/bus/events.h"
#include "app/studio/help/contents.h"
#include "app/studio/shell/actions.h"
#include "viz/widgets/controls.h"
#include "viz/widgets/hint_label.h"

namespace tessera::studio {

namespace {

constexpr QSize pictureSize(180, 120);
constexpr int groupRole = Qt::UserRole + 1;
constexpr int wordsRole = Qt::UserRole + 2;

/// Offers new models, recent files and the examples until a file is open.
class WelcomePage final : public QWidget {
public:
    WelcomePage(EventBus& bus, QWidget& window) : QWidget(&window), bus_(bus) {
        setObjectName("welcome");
        viz::usePageBackground(*this);
        auto* row = new QHBoxLayout(this);
        auto* start = new QVBoxLayout;
        auto* examples = new QVBoxLayout;
        row->setContentsMargins(36, 28, 8, 0);
        row->setSpacing(36);
        row->addLayout(start);
        row->addLayout(examples, 1);
        start->setSpacing(8);
        examples->setSpacing(8);

        start->addWidget(heading("Tessera", 24));
        start->addWidget(viz::makeMutedLabel(tr("A modelling IDE for Cell-DEVS")));
        start->addSpacing(14);
        QPushButton* tutorial = viz::makePushButton("openTutorial", tr("First step: the tutorial"),
                                                    tr("Write, run, compare and export a first model"),
                                                    [this] { bus_.publish(ManualPageWanted{"tutorial.md"}); });
        tutorial->setProperty("primary", true);
        start->addWidget(tutorial);
        start->addSpacing(14);
        start->addWidget(heading(tr("New model"), 12));
        for (QAction* action : window.findChildren<QAction*>()) {
            if (const QString name = action->property("template").toString(); !name.isEmpty()) {
                start->addWidget(viz::makePushButton("template-" + name, action->iconText(), action->toolTip(),
                                                     [action] { action->trigger(); }));
            }
        }
        start->addSpacing(14);
        start->addWidget(heading(tr("Recent"), 12));
        recent_->setObjectName("recentFiles");
        recent_->setFixedWidth(220);
        recent_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        start->addWidget(recent_, 1);
        start->addWidget(
            viz::makeMutedLabel(tr("Ctrl+O opens a file, as does dropping\nit here. F1 shows the manual.\n")));
        auto* top = new QHBoxLayout;
        top->setContentsMargins(0, 0, 20, 0);
        top->setSpacing(16);
        top->addWidget(heading(tr("Examples"), 12));
        top->addWidget(groups_, 1);
        top->addWidget(search_);
        examples->addLayout(top);
        examples->addWidget(gallery_, 1);
        fillGallery();

        for (const auto signal : {&QListWidget::itemClicked, &QListWidget::itemActivated}) {
            connect(gallery_, signal, this,
                    [this](const QListWidgetItem* item) { openExample(item->data(Qt::UserRole).toString()); });
            connect(recent_, signal, this,
                    [this](const QListWidgetItem* item) { openFile(item->data(Qt::UserRole).toString()); });
        }
        bus.subscribe<ModelFileChosen>(this, [this](const ModelFileChosen& event) {
            if (!event.path.isEmpty()) {
                hide();
                hiddenForManual_ = false;
            }
        });
        bus.subscribe<ManualShown>(this, [this](ManualShown event) {
            const bool comesBack = std::exchange(hiddenForManual_, event.isOpen && (hiddenForManual_ || !isHidden()));
            setVisible(!event.isOpen && (comesBack || !isHidden()));
        });
        bus.subscribe<RecordingChosen>(this, [this](const RecordingChosen&) { hide(); });
        window.installEventFilter(this);
    }

protected:
    /// Keeps the page fitted between the tool bar and the status bar.
    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        if (event->type() == QEvent::Resize || event->type() == QEvent::LayoutRequest) {
            cover();
        }
        return false;
    }

    void showEvent(QShowEvent* /*event*/) override {
        cover();
        gallery_->setFocus();
        recent_->clear();
        for (const QString& path : QSettings().value("recentFiles").toStringList()) {
            auto* item = new QListWidgetItem(QFileInfo(path).fileName(), recent_);
            item->setData(Qt::UserRole, path);
            item->setToolTip("<p>" + path.toHtmlEscaped() + "</p>");
        }
    }

private:
    static QLabel* heading(const QString& text, int points) {
        auto* label = new QLabel(text);
        label->setStyleSheet(QString("font-size: %1pt; font-weight: 600;").arg(points));
        return label;
    }

    void cover() {
        const int top = parentWidget()->findChild<QToolBar*>("tools")->geometry().bottom() + 1;
        setGeometry(0, top, parentWidget()->width(),
                    parentWidget()->height() - top - qobject_cast<QMainWindow*>(parentWidget())->statusBar()->height());
        raise();
    }

    void fillGallery() {
        gallery_->setObjectName("gallery");
        gallery_->setViewMode(QListView::IconMode);
        gallery_->setMovement(QListView::Static);
        gallery_->setResizeMode(QListView::Adjust);
        gallery_->setIconSize(pictureSize);
        gallery_->setGridSize(pictureSize + QSize(14, 50));
        gallery_->setWordWrap(true);
        gallery_->setVerticalScrollMode(QListView::ScrollPerPixel);
        gallery_->viewport()->setCursor(Qt::PointingHandCursor);
        groups_->setObjectName("exampleGroups");
        groups_->setExpanding(false);
        groups_->setDrawBase(false);
        groups_->addTab(tr("All"));
        for (const Chapter& chapter : exampleChapters()) {
            const int group = groups_->addTab(chapter.title);
            for (const QString& name : chapter.names) {
                // A description starts with a title and a paragraph.
                const QString description = shippedText("models/" + name + "/README.md");
                auto* item = new QListWidgetItem(QIcon(":/gallery/" + name + ".png"),
                                                 description.section("\n\n", 0, 0).mid(2), gallery_);
                item->setToolTip("<p>" + description.section("\n\n", 1, 1).toHtmlEscaped() + "</p>");
                item->setData(Qt::UserRole, name);
                item->setData(groupRole, group);
                item->setData(wordsRole, name + ' ' + description);
            }
        }
        search_->setObjectName("exampleSearch");
        search_->setPlaceholderText(tr("Search"));
        search_->setToolTip(tr("Show the examples whose descriptions have these words"));
        search_->setClearButtonEnabled(true);
        search_->setFixedWidth(170);
        connect(groups_, &QTabBar::currentChanged, this, &WelcomePage::filter);
        connect(search_, &QLineEdit::textChanged, this, &WelcomePage::filter);
    }

    void filter() {
        const QStringList words = search_->text().split(' ', Qt::SkipEmptyParts);
        for (int row = 0; row < gallery_->count(); ++row) {
            QListWidgetItem& item = *gallery_->item(row);
            const auto lacks = [text = item.data(wordsRole).toString()](const QString& word) {
                return !text.contains(word, Qt::CaseInsensitive);
            };
            item.setHidden((groups_->currentIndex() > 0 && item.data(groupRole) != groups_->currentIndex()) ||
                           std::ranges::any_of(words, lacks));
        }
    }

    void openExample(const QString& name) {
        if (isVisible()) {
            bus_.publish(PreviewWanted{});
        }
        openFile(copyOfExample(name));
    }

    void openFile(const QString& path) {
        if (isVisible()) {
            setVisible(!QFileInfo::exists(path));
            bus_.publish(OpenWanted{path});
        }
    }

    EventBus& bus_;
    QListWidget* recent_ = new QListWidget;
    QListWidget* gallery_ = new QListWidget;
    QTabBar* groups_ = new QTabBar;
    QLineEdit* search_ = new QLineEdit;
    /// True while the page is hidden only so that the manual can be seen.
    bool hiddenForManual_ = false;
};

}  // namespace

void addWelcomePage(EventBus& bus, QMenu& helpMenu, QWidget& window) {
    auto* page = new WelcomePage(bus, window);
    addAction(helpMenu,
              {"tutorial", QObject::tr("&Tutorial"), QObject::tr("Write, run, compare and export a first model")},
              [&bus] { bus.publish(ManualPageWanted{"tutorial.md"}); });
    addAction(helpMenu,
              {"showWelcome", QObject::tr("&Welcome"),
               QObject::tr("Show or hide the examples, the templates and the recent files")},
              [page] { page->setVisible(page->isHidden()); });
}

}  // namespace tessera::studio
