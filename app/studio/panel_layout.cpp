#include "app/studio/panel_layout.h"

#include <QApplication>
#include <QDockWidget>
#include <QLayout>
#include <QMenu>
#include <QToolBar>

#include "app/studio/building/structure_dock.h"
#include "app/studio/charts/chart_dock.h"
#include "app/studio/charts/grafcell_dock.h"
#include "app/studio/charts/measures_dock.h"
#include "app/studio/charts/series_dock.h"
#include "app/studio/comparing/comparison_dock.h"
#include "app/studio/debugging/inspector_dock.h"
#include "app/studio/editing/model_docks.h"
#include "app/studio/editing/problems_dock.h"
#include "app/studio/help/description_dock.h"
#include "app/studio/shell/actions.h"
#include "app/studio/shell/dock_tabs.h"
#include "app/studio/shell/docks.h"
#include "app/studio/shell/panel_focus.h"
#include "app/studio/studying/study_dock.h"
#include "app/studio/views/view_dock.h"

namespace tessera::studio {

namespace {

constexpr int mostViews = 32;

}  // namespace

PanelLayout::PanelLayout(EventBus& bus, QMainWindow& window, QMenu& viewMenu, QToolBar& tools)
    : QObject(&window),
      bus_(bus),
      window_(window),
      views_{makeViewDock(bus, 1)},
      structure_(makeStructureDock(bus)),
      grafCell_(makeGrafCellDock(bus)),
      comparison_(makeComparisonDock(bus)),
      study_(makeStudyDock(bus)),
      chart_(makeChartDock(bus, viewMenu)),
      series_(makeSeriesDock(bus)),
      measures_(makeMeasuresDock(bus)),
      inspector_(makeInspectorDock(bus)),
      problems_(makeProblemsDock(bus, viewMenu)),
      parameters_(makeParametersDock(bus)),
      description_(makeDescriptionDock(bus)),
      neighbours_(makeNeighbourhoodDock(bus)),
      outline_(makeOutlineDock(bus)) {
    addActions(viewMenu, tools);
    window.setDockNestingEnabled(true);
    useTabsAsTitles(window);
    window.setCorner(Qt::BottomRightCorner, Qt::RightDockWidgetArea);
    reset();

    bus.subscribe<PanelFilled>(this, [this](const PanelFilled& event) {
        filled_[event.dock].first = event.filled;
        // The call is queued, because a new run empties the panels and fills them again at once.
        QMetaObject::invokeMethod(this, &PanelLayout::fold, Qt::QueuedConnection);
    });
    bus.subscribe<ModelLeft>(this, [this](ModelLeft) { maximize_->setChecked(false); });
    bus.subscribe<LocationWanted>(this, [this](const LocationWanted&) { maximize_->setChecked(false); });
    bus.subscribe<ViewWanted>(this, [this](ViewWanted) {
        bringToFront(views_[0]);
        followWidePanels();
        if (filled_["measures"].first) {
            showMeasures();
        }
    });
    for (const QDockWidget* wide : {comparison_, study_}) {
        connect(wide, &QDockWidget::visibilityChanged, this, &PanelLayout::followWidePanels, Qt::QueuedConnection);
    }
    bus.subscribe<PreviewWanted>(this, [this](PreviewWanted) { previews_ = true; });
    bus.subscribe<StateRestored>(this, [this](const StateRestored& event) {
        if (event.ofModel) {
            restore(event.state);
        }
    });
    for (QDockWidget* dock : {series_, inspector_}) {
        connect(
            dock, &QDockWidget::visibilityChanged, this,
            [this, dock](bool visible) {
                if (const int height = window_.height() * 38 / 100; visible && dock->height() < height) {
                    window_.resizeDocks({dock}, {height}, Qt::Vertical);
                }
            },
            Qt::QueuedConnection);
    }
}

void PanelLayout::addActions(QMenu& menu, QToolBar& tools) {
    menu.addSeparator();
    addAction(
        menu,
        {"newView", tr("New &View"), tr("Open another view of the cells, in a tab"), QKeySequence("Ctrl+Shift+N")},
        [this] { bringToFront(spareView()); });
    tools.addAction(addAction(menu,
                              {"splitView", tr("&Split View"), tr("Show another view of the cells beside the first"),
                               QKeySequence("Ctrl+\\")},
                              [this] { split(); }));
    maximize_ =
        addAction(menu,
                  {"maximize", tr("&Maximize View"),
                   tr("Give the view the whole window, or the panels their places back"), QKeySequence("Ctrl+M")},
                  [] {});
    maximize_->setCheckable(true);
    connect(maximize_, &QAction::toggled, this, &PanelLayout::maximize);
    tools.addAction(maximize_);
    addAction(menu, {"resetLayout", tr("Reset &Layout"), tr("Put the panels back where they started")},
              [this] { reset(); });
    addFocusActions(menu, window_, {views_[0], parameters_, comparison_, chart_});
    menu.addSeparator();

    inspector_->toggleViewAction()->setShortcut(QKeySequence("Ctrl+I"));
    for (QDockWidget* dock : {views_[0], structure_, chart_, inspector_, grafCell_, series_, measures_, comparison_,
                              study_, problems_, parameters_, description_, neighbours_, outline_}) {
        QAction* toggle = dock->toggleViewAction();
        toggle->setObjectName("show-" + dock->objectName());
        toggle->setToolTip(tr("Show or hide this panel"));
        connect(toggle, &QAction::triggered, dock, [dock](bool opened) {
            if (opened) {
                focusOn(*dock);
            }
        });
        menu.addAction(toggle);
    }
    for (QDockWidget* wide : {comparison_, study_}) {
        connect(wide->toggleViewAction(), &QAction::triggered, this, &PanelLayout::followWidePanels);
    }
    comparison_->toggleViewAction()->setIconText(tr("Compare"));
    tools.addActions({inspector_->toggleViewAction(), measures_->toggleViewAction(), series_->toggleViewAction(),
                      comparison_->toggleViewAction(), study_->toggleViewAction()});
}

void PanelLayout::reset() {
    maximize_->setChecked(false);
    lent_.reset();
    arrangeRight(nullptr);
    for (QDockWidget* dock : window_.findChildren<QDockWidget*>()) {
        dock->setVisible(dock == views_[0] || dock == structure_ ||
                         ((dock == chart_ || dock == measures_) && filled_[dock->objectName()].second));
    }
    for (QDockWidget* dock : {parameters_, description_, neighbours_, outline_, problems_}) {
        window_.addDockWidget(Qt::BottomDockWidgetArea, dock);
        if (dock != parameters_) {
            window_.tabifyDockWidget(parameters_, dock);
        }
        dock->setVisible(dock != problems_ || filled_["problems"].second);
    }
    parameters_->raise();
    views_[0]->raise();
    window_.resizeDocks({views_[0]}, {window_.width() * 58 / 100}, Qt::Horizontal);
    window_.resizeDocks({parameters_}, {window_.height() * 26 / 100}, Qt::Vertical);
}

void PanelLayout::arrangeRight(QDockWidget* beside) {
    std::vector<QDockWidget*> tabs(views_.begin() + 1, views_.end());
    tabs.insert(tabs.end(), {structure_, grafCell_, comparison_, study_, series_, measures_, inspector_});
    // Qt splits only a dock that has no tabs, so the tabbed docks are moved away first.
    for (QDockWidget* dock : tabs) {
        window_.addDockWidget(Qt::LeftDockWidgetArea, dock);
    }
    window_.addDockWidget(Qt::RightDockWidgetArea, views_[0]);
    window_.addDockWidget(Qt::RightDockWidgetArea, chart_);
    if (beside != nullptr) {
        window_.splitDockWidget(views_[0], beside, Qt::Horizontal);
    }
    for (QDockWidget* dock : tabs) {
        if (dock != beside) {
            window_.tabifyDockWidget(dock == series_ || dock == measures_ || dock == inspector_ ? chart_ : views_[0],
                                     dock);
        }
    }
}

QDockWidget* PanelLayout::addView() {
    QDockWidget* dock = views_.emplace_back(makeViewDock(bus_, static_cast<int>(views_.size()) + 1));
    window_.addDockWidget(Qt::RightDockWidgetArea, dock);
    window_.tabifyDockWidget(views_[0], dock);
    dock->hide();
    return dock;
}

QDockWidget* PanelLayout::spareView() {
    const auto closed = std::ranges::find_if(views_, [](const QDockWidget* dock) { return !isOpen(*dock); });
    return closed != views_.end() ? *closed : addView();
}

void PanelLayout::bringToFront(QDockWidget* dock) {
    maximize_->setChecked(false);
    dock->show();
    dock->raise();
}

void PanelLayout::split() {
    maximize_->setChecked(false);
    views_[0]->show();
    QDockWidget* second = views_.size() > 1 ? views_[1] : addView();
    comparison_->hide();
    study_->hide();
    followWidePanels();
    arrangeRight(second);
    second->show();
    views_[0]->raise();
    window_.layout()->activate();
    const int width = window_.width() * 36 / 100;
    window_.resizeDocks({views_[0], second}, {width, width}, Qt::Horizontal);
}

void PanelLayout::maximize(bool wanted) {
    window_.centralWidget()->setVisible(!wanted);
    if (!wanted) {
        window_.restoreState(std::exchange(usual_, {}));
        fold();
        return;
    }
    usual_ = window_.saveState();
    std::vector large = views_;
    large.insert(large.end(), {structure_, grafCell_, comparison_, study_});
    std::erase_if(large, [](const QDockWidget* dock) { return !isInFront(*dock); });
    for (QDockWidget* dock : window_.findChildren<QDockWidget*>()) {
        dock->setVisible(large.empty() ? dock == views_[0] : std::ranges::count(large, dock) > 0);
    }
}

QDockWidget* PanelLayout::wideInFront() const {
    return isInFront(*comparison_) ? comparison_ : isInFront(*study_) ? study_ : nullptr;
}

void PanelLayout::followWidePanels() {
    QDockWidget* wide = wideInFront();
    if (!usual_.isEmpty() || (wide != nullptr) == lent_.has_value()) {
        return;
    }
    int width = window_.width() * 78 / 100;
    if (wide != nullptr) {
        // If the panel is wide already, as after a start with it in front, a default width is restored later.
        const int before = std::min(wide->width(), views_[0]->width());
        lent_ = {before > window_.width() / 3 && before < width * 95 / 100 ? before : window_.width() * 58 / 100};
        for (QDockWidget* dock : views_) {
            dock->setVisible(isOpen(*dock) && (dock == views_[0] || !isInFront(*dock)));
        }
        for (QDockWidget* dock : {series_, measures_, inspector_}) {
            lent_->closed.insert(lent_->closed.end(), isOpen(*dock) ? 1 : 0, dock);
            dock->hide();
        }
    } else {
        width = lent_->width;
        std::ranges::for_each(lent_->closed, &QWidget::show);
        lent_.reset();
    }
    chart_->setVisible(wide == nullptr && filled_["chart"].second);
    window_.layout()->activate();
    window_.resizeDocks({wide != nullptr ? wide : views_[0]}, {width}, Qt::Horizontal);
}

void PanelLayout::fold() {
    const auto changed = [this](const QDockWidget* dock) {
        auto& [now, before] = filled_[dock->objectName()];
        return usual_.isEmpty() && std::exchange(before, now) != now ? std::optional(now) : std::nullopt;
    };
    if (const auto filled = changed(chart_); filled && !(*filled && wideInFront() != nullptr)) {
        QDockWidget* front = isInFront(*inspector_) ? inspector_ : isInFront(*series_) ? series_ : chart_;
        chart_->setVisible(*filled);
        front->raise();
        if (*filled && front == chart_) {
            window_.layout()->activate();
            window_.resizeDocks({chart_}, {window_.height() * 30 / 100}, Qt::Vertical);
        }
    }
    if (const auto filled = changed(measures_); filled && *filled && !isOpen(*measures_) && wideInFront() == nullptr) {
        showMeasures();
    }
    if (const auto filled = changed(problems_)) {
        problems_->setVisible(*filled);
        (*filled ? problems_ : filled_["parameters"].first ? parameters_ : outline_)->raise();
    }
}

void PanelLayout::showMeasures() {
    // Layouts stored by earlier releases have no place for the measures panel.
    if (!measures_->isFloating() && window_.tabifiedDockWidgets(measures_).isEmpty() && !isOpen(*measures_)) {
        window_.tabifyDockWidget(chart_, measures_);
    }
    measures_->show();
    measures_->raise();
    window_.layout()->activate();
    window_.resizeDocks({measures_}, {std::max(measures_->height(), window_.height() * 32 / 100)}, Qt::Vertical);
}

void PanelLayout::restore(const QJsonObject& state) {
    while (std::ssize(views_) < mostViews && state[QString("view%1").arg(views_.size() + 1)]["open"].toBool()) {
        views_.size() == 1 && state["view2"]["front"].toBool() && state["view"]["front"].toBool()
            ? split()
            : static_cast<void>(addView());
    }
    QDockWidget* wide = state["comparison"]["front"].toBool() ? comparison_
                        : state["study"]["front"].toBool()    ? study_
                                                              : nullptr;
    std::vector docks = views_;
    docks.insert(docks.end(), {series_, grafCell_, comparison_, study_});
    for (QDockWidget* dock : docks) {
        const QJsonValue kept = state[dock->objectName()];
        dock->setVisible(kept["open"].toBool(
            dock == views_[0] || (isOpen(*dock) && dock != comparison_ && dock != study_ && !state.contains("view"))));
    }
    const auto run = bus_.latest<RunChanged>().run;
    const bool hasMeasures = !run->measures().empty();
    filled_["measures"] = {hasMeasures, hasMeasures};
    state["measures"]["open"].toBool(hasMeasures && wide == nullptr) ? showMeasures() : measures_->hide();
    docks.push_back(measures_);
    if (run->spaces.empty()) {
        // Layouts stored by earlier releases have the diagram in a corner.
        window_.tabifyDockWidget(views_[0], structure_);
        bringToFront(structure_);
    } else {
        views_[0]->raise();
    }
    for (QDockWidget* dock : docks) {
        if (state[dock->objectName()]["front"].toBool() && !run->spaces.empty()) {
            dock->raise();
        }
    }
    if (lent_) {
        lent_->closed.clear();
    }
    followWidePanels();
    if (std::exchange(previews_, false)) {
        bringToFront(description_);
    } else if (run->model && run->model->parameters.empty() && isInFront(*parameters_)) {
        (run->spaces.empty() ? outline_ : neighbours_)->raise();
    } else if (run->model && !run->model->parameters.empty() && !isInFront(*problems_)) {
        parameters_->raise();
    }
}

void PanelLayout::takeUp(const StoredLayout& stored) {
    while (std::ssize(views_) < std::min(stored.views, mostViews)) {
        addView();
    }
    stored.placePanels(window_);
    // Layouts stored by earlier releases have no place for the study panel.
    if (!study_->isFloating() && !isOpen(*study_) && !views_[0]->isFloating()) {
        window_.tabifyDockWidget(views_[0], study_);
    }
    chart_->hide();
    measures_->hide();
    problems_->hide();
}

void PanelLayout::save() {
    maximize_->setChecked(false);
    StoredLayout::of(window_, static_cast<int>(views_.size())).write();
}

}  // namespace tessera::studio
