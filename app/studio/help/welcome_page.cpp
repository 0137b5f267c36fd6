#include "app/studio/help/welcome_page.h"

#include <QBoxLayout>
#include <QDir>
#include <QDirIterator>
#include <QEvent>
#include <QFileInfo>
#include <QLabel>
#include <QListWidget>
#include <QMainWindow>
#include <QMenu>
#include <QPushButton>
#include <QSettings>
#include <QStandardPaths>
#include <QStatusBar>
#include <QToolBar>

#include "app/studio/bus/events.h"
#include "app/studio/shell/actions.h"
#include "viz/widgets/controls.h"
#include "viz/widgets/hint_label.h"

namespace tessera::studio {

namespace {

constexpr QSize pictureSize(180, 120);

/// Each folder has a model of its own name, and a README that starts with a title and a paragraph.
const QDir& examples() {
    static const QDir folder(":/models");
    return folder;
}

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
        QPushButton* tutorial =
            viz::makePushButton("openTutorial", tr("Tutorial"), tr("Write, run, compare and export a first model"),
                                [this] { bus_.publish(ManualPageWanted{"tutorial.md"}); });
        tutorial->setProperty("primary", true);
        start->addWidget(tutorial);
        start->addSpacing(14);
        start->addWidget(heading(tr("New model"), 12));
        for (int kind = 0; const QString& title : {tr("Square cells"), tr("Hexagonal cells"), tr("Triangular cells")}) {
            const Lattice lattice(static_cast<Lattice::Kind>(kind++));
            auto* button = new QPushButton(title);
            button->setObjectName(QString::fromStdString("template-" + std::string(lattice.name())));
            connect(button, &QPushButton::clicked, this, [this, lattice] { bus_.publish(NewModelWanted{lattice}); });
            start->addWidget(button);
        }
        start->addSpacing(14);
        start->addWidget(heading(tr("Recent"), 12));
        recent_->setObjectName("recentFiles");
        recent_->setFixedWidth(220);
        recent_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        start->addWidget(recent_, 1);
        start->addWidget(
            viz::makeMutedLabel(tr("Ctrl+O opens a file, as does dropping\nit here. F1 shows the manual.\n")));
        examples->addWidget(heading(tr("Examples"), 12));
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
            }
        });
        bus.subscribe<RecordingChosen>(this, [this](const RecordingChosen&) { hide(); });
        window.installEventFilter(this);
    }

protected:
    /// It lies between the tool bar and the status bar.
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
        for (const QString& name : examples().entryList(QDir::Dirs)) {
            QFile readme(examples().filePath(name + "/README.md"));
            const QStringList parts = QString(readme.open(QIODevice::ReadOnly) ? readme.readAll() : "").split("\n\n");
            auto* item = new QListWidgetItem(QIcon(":/gallery/" + name + ".png"), parts.value(0).mid(2), gallery_);
            item->setToolTip("<p>" + parts.value(1).toHtmlEscaped() + "</p>");
            item->setData(Qt::UserRole, name);
        }
    }

    /// The user gets a copy to change. One that they have already is kept.
    void openExample(const QString& name) {
        const QDir copy(QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) + "/tessera/examples/" +
                        name);
        const QDir original(examples().filePath(name));
        for (QDirIterator files(original.path(), QDir::Files, QDirIterator::Subdirectories); files.hasNext();) {
            const QString target = copy.filePath(original.relativeFilePath(files.next()));
            if (copy.mkpath(QFileInfo(target).path()) && QFile::copy(files.filePath(), target)) {
                QFile::setPermissions(target, QFile::permissions(target) | QFile::WriteOwner);
            }
        }
        if (isVisible()) {
            bus_.publish(PreviewWanted{});
        }
        openFile(copy.filePath(name + ".ma"));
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
