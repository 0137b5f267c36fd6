#include "app/studio/export/export_dialog.h"

#include <QApplication>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QMessageBox>
#include <QProgressBar>
#include <QPushButton>
#include <QSpinBox>

#include "app/studio/export/exporter.h"
#include "app/studio/shell/actions.h"
#include "app/studio/shell/theme.h"
#include "viz/figures/figure_panel.h"
#include "viz/widgets/controls.h"

namespace tessera::studio {
namespace {

/// A kind of file that the dialog offers.
struct Format {
    const char* ending;
    const char* title;
};

/// The first six are of a panel, and the first five have a size.
constexpr auto formats = std::to_array<Format>({{"png", "PNG image"},
                                                {"svg", "SVG figure"},
                                                {"pdf", "PDF figure"},
                                                {"mp4", "MP4 animation"},
                                                {"gif", "GIF animation"},
                                                {"csv", "The panel's numbers, as CSV"},
                                                {"tsr", "Saved run"},
                                                {"log", "CD++ message log"},
                                                {"drw", "Drawlog text"},
                                                {"tif", "GeoTIFF raster"},
                                                {"asc", "ESRI ASCII raster"},
                                                {"nc", "NetCDF raster"},
                                                {"geojson", "Perimeter, as GeoJSON"},
                                                {"gpkg", "Perimeter, as a GeoPackage"},
                                                {"pvd", "VTK time series"}});

/// Asks what to export and where, and shows the progress of writing it.
class ExportDialog final : public QDialog {
public:
    ExportDialog(EventBus& bus, QWidget& window)
        : QDialog(&window), bus_(bus), panels_(exportablePanels(window)), form_(new QFormLayout(this)) {
        setWindowTitle(tr("Export"));
        setMinimumWidth(520);
        for (const Format& format : formats) {
            format_->addItem(tr(format.title), format.ending);
        }
        for (const ExportablePanel& each : panels_) {
            panel_->addItem(each.title, each.name);
            if (each.panel->isAncestorOf(QApplication::focusWidget())) {
                panel_->setCurrentIndex(panel_->count() - 1);
            }
        }
        form_->addRow(tr("F&ormat"), format_);
        form_->addRow(tr("&Panel"), panel_);
        const Exporter::Request usual;
        width_ = addNumber("width", tr("&Width"), Exporter::leastSide, Exporter::mostSide, usual.pixels.width());
        height_ = addNumber("height", tr("&Height"), Exporter::leastSide, Exporter::mostSide, usual.pixels.height());
        frames_ = addNumber("frames", tr("F&rames"), Exporter::leastFrames, Exporter::mostFrames, usual.frames);
        const QFileInfo model(bus.latest<ModelFileChosen>().path);
        path_->setObjectName("path");
        path_->setText(
            model.dir().absoluteFilePath((model.fileName().isEmpty() ? "figure" : model.completeBaseName()) + ".png"));
        form_->addRow(tr("&File"), path_);
        complaint_->setObjectName("complaint");
        complaint_->setWordWrap(true);
        progress_->setTextVisible(false);
        progress_->hide();
        form_->addRow(progress_);
        form_->addRow(complaint_);
        form_->addRow(buttons_);
        form_->setSizeConstraint(QLayout::SetMinimumSize);
        buttons_->button(QDialogButtonBox::Ok)->setText(tr("Export"));
        connect(path_->addAction(themedIcon("open"), QLineEdit::TrailingPosition), &QAction::triggered, this, [this] {
            const QString chosen = QFileDialog::getSaveFileName(this, tr("Export"), path_->text(), {}, nullptr,
                                                                QFileDialog::DontConfirmOverwrite);
            path_->setText(chosen.isEmpty() ? path_->text() : chosen);
        });
        connect(path_, &QLineEdit::textChanged, this, &ExportDialog::followPath);
        connect(format_, &QComboBox::activated, this, [this] {
            const QFileInfo file(path_->text());
            path_->setText(file.dir().filePath(file.completeBaseName() + '.' + format_->currentData().toString()));
        });
        connect(buttons_, &QDialogButtonBox::accepted, this, &ExportDialog::start);
        connect(buttons_, &QDialogButtonBox::rejected, this, &QDialog::reject);
        followPath();
    }

private:
    QSpinBox* addNumber(const QString& name, const QString& label, int least, int most, int value) {
        auto* box = new QSpinBox;
        box->setObjectName(name);
        box->setRange(least, most);
        box->setValue(value);
        form_->addRow(label, box);
        return box;
    }

    void followPath() {
        if (const int found = format_->findData(QFileInfo(path_->text().trimmed()).suffix().toLower()); found >= 0) {
            format_->setCurrentIndex(found);
        }
        const int format = format_->currentIndex();
        form_->setRowVisible(panel_, format < 6);
        form_->setRowVisible(width_, format < 5);
        form_->setRowVisible(height_, format < 5);
        form_->setRowVisible(frames_, format == 3 || format == 4);
    }

    void start() {
        const QString path = path_->text().trimmed();
        if (QFile::exists(path) &&
            QMessageBox::question(this, tr("Export"), tr("Replace %1?").arg(QFileInfo(path).fileName())) !=
                QMessageBox::Yes) {
            return;
        }
        exporter_ = std::make_unique<Exporter>(
            bus_, Exporter::Request{path,
                                    panels_.empty() ? nullptr : panels_[panel_->currentIndex()].panel,
                                    {width_->value(), height_->value()},
                                    frames_->value()});
        showWork(true, {});
        connect(exporter_.get(), &Exporter::progressed, this,
                [this](double part) { progress_->setValue(static_cast<int>(100 * part)); });
        connect(
            exporter_.get(), &Exporter::finished, this,
            [this](const QString& error) {
                const QString warning = exporter_ && error.isEmpty() ? exporter_->warning() : "";
                exporter_.reset();
                if (!warning.isEmpty()) {
                    QMessageBox::warning(this, tr("Export"), tr("Before you pass it on: %1").arg(warning));
                }
                error.isEmpty() ? accept() : showWork(false, tr("Not exported: %1").arg(error));
            },
            Qt::QueuedConnection);
    }

    void showWork(bool working, const QString& complaint) {
        progress_->setValue(0);
        progress_->setVisible(working);
        buttons_->button(QDialogButtonBox::Ok)->setEnabled(!working);
        complaint_->setText(complaint);
    }

    EventBus& bus_;
    std::vector<ExportablePanel> panels_;
    QFormLayout* form_;
    QComboBox* format_ = viz::makeComboBox("format", tr("A run is exported up to the time on screen"));
    QComboBox* panel_ = viz::makeComboBox("panel", tr("Any panel that is open"));
    QSpinBox* width_;
    QSpinBox* height_;
    QSpinBox* frames_;
    QLineEdit* path_ = new QLineEdit;
    QProgressBar* progress_ = new QProgressBar;
    QLabel* complaint_ = viz::makeMutedLabel({});
    QDialogButtonBox* buttons_ = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    std::unique_ptr<Exporter> exporter_;
};

}  // namespace

QAction* addExportAction(EventBus& bus, QMenu& fileMenu, QWidget& window) {
    QAction* action = addAction(fileMenu,
                                {"export", QObject::tr("&Export…"),
                                 QObject::tr("Write a figure, an animation or the run's data"), QKeySequence("Ctrl+E")},
                                [&bus, &window] { ExportDialog(bus, window).exec(); });
    action->setEnabled(false);
    bus.subscribe<RunChanged>(action, [action](const RunChanged& event) { action->setEnabled(event.run != nullptr); });
    return action;
}

}  // namespace tessera::studio
