#include <QComboBox>
#include <QDockWidget>
#include <QLabel>
#include <QLineEdit>
#include <QPainterPath>
#include <QPushButton>
#include <QSlider>
#include <QTest>

#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "viz/charts/chart_panel.h"
#include "viz/diagrams/structure_view.h"

namespace tessera::test {

namespace {

/// A job comes each second, and takes 2.5 s.
constexpr auto shop = R"([top]
components : gen@Generator q@Queue worker tr@Transducer
out : throughput
link : out@gen in@q
link : out@gen arrived@tr
link : out@q job@worker
link : done@worker done@q
link : done@worker solved@tr
link : throughput@tr throughput
[gen]
distribution : constant
value : 1
initial : 1
[q]
preparation : 00:00:00:100
[worker]
type : graph
in : job
out : done
stateVariables : size
state : idle inf
state : busy 2500
external : idle busy job { t } { $size := portValue(job); }
internal : busy idle { ~done := $size; }
)";

void checkLinks(const viz::ModelDiagram& diagram) {
    for (const auto& arrow : diagram.arrows) {
        CHECK(arrow.edge.path.length() > 20);
        for (const auto& box : diagram.boxes) {
            QPainterPath inside;
            box.kind == viz::ModelDiagram::Box::Kind::State ? inside.addEllipse(box.area.adjusted(2, 2, -2, -2))
                                                            : inside.addRect(box.area.adjusted(2, 2, -2, -2));
            CHECK((box.kind == viz::ModelDiagram::Box::Kind::Frame ||
                   !QPainterPathStroker().createStroke(arrow.edge.path).intersects(inside)));
        }
    }
}

model::PortId portOf(const model::Model& model, const std::string& name) {
    return std::ranges::find(
               model.ports, name,
               [&](const model::Port& port) { return port.name + '@' + model.components[port.owner].name; }) -
           model.ports.begin();
}

}  // namespace

TEST_CASE("a model without cells fills the main area with its diagram, whose links go round the boxes") {
    StudioDriver studio;
    studio.open(studio.scratch.write("a.ma", shop));
    auto& view = studio.find<viz::StructureView>();
    REQUIRE(eventually([&] { return view.visibleRegion().boundingRect().height() > studio.window.height() / 2; }));
    CHECK(view.width() > studio.window.width() / 2);

    REQUIRE(view.picture().diagram->arrows.size() == 8);
    checkLinks(*view.picture().diagram);
}

TEST_CASE("no link crosses a box in the examples, nor in nested models with loops") {
    StudioDriver studio;
    const std::string name = GENERATE("traffic", "fia", "flood", "heat-3d", "life", "");
    studio.open(!name.empty() ? projectFile("models/" + name + '/' + name + ".ma")
                              : studio.scratch.write("a.ma", R"([top]
        components : outer a@Queue
        in : x
        link : x in@outer  link : out@outer in@a  link : out@a done@a  link : out@a in@outer
        [outer]
        components : inner b@Queue
        in : in  out : out
        link : in in@inner  link : out@inner in@b  link : out@b out  link : out@b in@inner
        [inner]
        components : c@Queue
        in : in  out : out
        link : in in@c  link : out@c out
        [a] preparation : 0:0:1:0  [b] preparation : 0:0:1:0  [c] preparation : 0:0:1:0)"));
    CAPTURE(name, studio.problems().join("").toStdString());
    const auto diagram = studio.find<viz::StructureView>().picture().diagram;
    REQUIRE((diagram && !diagram->arrows.empty()));
    checkLinks(*diagram);
}

TEST_CASE("the diagram shows states and the last values at any time, and a click on a port charts it") {
    StudioDriver studio;
    studio.open(studio.scratch.write("a.ma", shop));
    studio.setStopTime("6500ms");
    studio.runToEnd();
    auto& view = studio.find<viz::StructureView>();
    const viz::DiagramPicture& picture = view.picture();
    const model::PortId done = portOf(*picture.model, "done@worker");
    const auto stateOf = [&](const char* name) {
        return picture
            .stateOf(std::ranges::find(picture.model->components, name, &model::Component::name) -
                     picture.model->components.begin())
            .toStdString();
    };
    CHECK((picture.valueOn(portOf(*picture.model, "out@gen")) == "7" && picture.valueOn(done) == "2"));
    CHECK(stateOf("worker") + ", " + stateOf("q") == "busy, 5 waiting");
    studio.type("shownTime", "2650ms");
    studio.settle();
    CHECK(picture.valueOn(done) == "1");
    CHECK(stateOf("worker") + ", " + stateOf("q") == "idle, 2 waiting");

    QTest::mouseClick(&view, Qt::LeftButton, {}, view.pinOf(done).center().toPoint());
    studio.settle();
    const auto& chart = dynamic_cast<viz::ChartPanel&>(*studio.find<QDockWidget>("chart").widget());
    CHECK(chart.isVisible());
    CHECK(chart.plotData().title == "done@worker");
    CHECK(chart.plotData().curves.at(0).points == QList<QPointF>{{2.6, 1}, {5.2, 2}});

    REQUIRE(studio.exportTo("a.pdf", "structure").isEmpty());
    CHECK_THAT(studio.scratch.output("pdftotext a.pdf -"),
               has("States of worker") && has("2 waiting") && has("done!$size") && has("job?") && has("×"));
}

}  // namespace tessera::test
