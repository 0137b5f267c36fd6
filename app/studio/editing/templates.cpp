#include "app/studio/editing/templates.h"

#include <QFileDialog>

#include "app/studio/bus/events.h"
#include "app/studio/shell/actions.h"

namespace tessera::studio {

namespace {

QString textOfTemplate(const QString& name) {
    QFile file(":/templates/" + name + ".ma");
    return file.open(QIODevice::ReadOnly) ? file.readAll() : "";
}

void startDistricts(EventBus& bus, QWidget& parent) {
    const QString map = QFileDialog::getOpenFileName(&parent, QObject::tr("The polygons of the districts"), {},
                                                     QObject::tr("Shapes (*.geojson *.json *.gpkg *.shp)"));
    if (!map.isEmpty()) {
        bus.publish(NewModelWanted{textOfTemplate("districts").replace("districts.geojson", map)});
    }
}

}  // namespace

QList<QAction*> addTemplateActions(EventBus& bus, QMenu& fileMenu, QWidget& parent) {
    QList<QAction*> actions;
    const auto add = [&](const QString& name, const QString& title, const ActionSpec& spec) {
        actions << addAction(fileMenu, spec, [&bus, &parent, name] {
            name == "districts" ? startDistricts(bus, parent) : bus.publish(NewModelWanted{textOfTemplate(name)});
        });
        actions.back()->setProperty("template", name);
        actions.back()->setIconText(title);
    };
    add("square", QObject::tr("Square cells"),
        {"new", QObject::tr("&New Model"), QObject::tr("Start a model from a small example"), QKeySequence::New});
    add("hexagonal", QObject::tr("Hexagonal cells"),
        {"newHexagonal", QObject::tr("New &Hexagonal Model"), QObject::tr("Start a model on hexagons")});
    add("triangular", QObject::tr("Triangular cells"),
        {"newTriangular", QObject::tr("New &Triangular Model"), QObject::tr("Start a model on triangles")});
    add("coupled", QObject::tr("Coupled model"),
        {"newCoupled", QObject::tr("New Co&upled Model"),
         QObject::tr("Start a model of components and a state graph, which you can draw")});
    add("districts", QObject::tr("Districts…"),
        {"newDistricts", QObject::tr("New &Model of Districts…"),
         QObject::tr("Start a model whose cells are the polygons of your file")});
    return actions;
}

}  // namespace tessera::studio
