#include "app/studio/export/export_script.h"

#include <QCommandLineParser>
#include <fmt/format.h>

#include "app/studio/keeping/view_file.h"
#include "engine/base/setting_values.h"
#include "engine/base/text.h"
#include "viz/widgets/vtk_widget.h"

namespace tessera::studio {

namespace {

/// The page with one field changed, which is written as KEY=VALUE.
viz::Page withField(const viz::Page& page, const QString& field) {
    QJsonObject json = page.json();
    const QString key = field.section('=', 0, 0);
    const QString text = field.section('=', 1);
    if (!json.contains(key) || !field.contains('=')) {
        throw SettingError("write --page KEY=VALUE, with one of the keys " + json.keys().join(", ").toStdString());
    }
    const auto number = parseNumber(text.toStdString());
    json[key] = json[key].isString() ? QJsonValue(text)
                : json[key].isBool() ? QJsonValue(choiceValue(text.toStdString(), {"no", "yes"}) == 1)
                                     : QJsonValue(number.value_or(0));
    viz::Page changed = viz::Page::of(json);
    if (json[key].isDouble() && (!number || changed.json()[key] != json[key])) {
        throw SettingError(fmt::format("the page's {} cannot be {}", key.toStdString(), quote(text.toStdString())));
    }
    return changed;
}

}  // namespace

void ExportScript::addOptions(QCommandLineParser& parser) {
    parser.addOptions(
        {{"export", "Run without a window, and write a figure, an animation or data; the ending says which.", "FILE"},
         {"until", "The time to export; by default, the model's stop time.", "TIME"},
         {"panel",
          "What to export: view, view2 to view4, measures, grafcell, series or structure. A view may have a port, as "
          "in view2:depth. Repeat it for several.",
          "NAME", "view"},
         {"port", "The port or attribute that the first view shows.", "NAME"},
         {"form", "How the first view draws: 2d, height, prisms or voxels.", "FORM", "2d"},
         {"times", "Draw the views at each of these times.", "T1,T2"},
         {"page",
          "A field of the export dialog, such as width=170, fontSize=8, columns=2 or letters=yes. Repeat it for "
          "several.",
          "KEY=VALUE"},
         {"as-kept", "Give the panels the options and the layers that are kept with the model."},
         {"figure", "Make the figure again that was last exported from the window, with its panels, times and page."},
         {"size", "In pixels.", "WIDTHxHEIGHT", "1600x1200"},
         {"frames", "Of an animation.", "N", "100"}});
}

ExportScript::ExportScript(const QCommandLineParser& parser) {
    const auto text = [&](const char* name) { return parser.value(name).toStdString(); };
    const QStringList size = parser.value("size").split('x');
    if (parser.positionalArguments().size() != 1 || size.size() != 2) {
        throw SettingError("write tessera-studio MODEL [--until TIME] [--size WIDTHxHEIGHT] --export FILE");
    }
    model = parser.positionalArguments().front();
    const auto side = [&](int index) {
        return static_cast<int>(integerValue(size[index].toStdString(), Exporter::leastSide, Exporter::mostSide));
    };
    request = {
        .path = parser.value("export"),
        .page = parser.isSet("page") && !parser.isSet("size") ? viz::Page() : viz::Page::ofPixels({side(0), side(1)}),
        .frames = static_cast<int>(integerValue(text("frames"), Exporter::leastFrames, Exporter::mostFrames))};
    until = parser.isSet("until") ? std::optional(timeValue(text("until"))) : std::nullopt;
    if (parser.isSet("figure")) {
        for (const char* option : {"panel", "port", "form", "size", "frames", "as-kept"}) {
            if (parser.isSet(option)) {
                throw SettingError(
                    std::string("--figure takes all its settings from the model's .view file, so it has no --") +
                    option);
            }
        }
        takeFigure(readViewFileOf(model)["figure"].toObject());
    } else {
        takePanels(parser);
    }
    request.times = parser.isSet("times") ? timesIn(parser.value("times")) : request.times;
    for (const QString& field : parser.values("page")) {
        request.page = withField(request.page, field);
    }
    const bool solid = std::ranges::any_of(
        panels, [this](const QString& name) { return state.value(name)["controls"]["form"].toString("2D") != "2D"; });
    if ((form.value_or(0) != 0 || solid) && !viz::VtkWidget::isSupported()) {
        throw SettingError("3D needs a display with OpenGL; on a server, start Tessera with xvfb-run");
    }
}

void ExportScript::takePanels(const QCommandLineParser& parser) {
    if (parser.isSet("as-kept")) {
        state = readViewFileOf(model);
        state.remove("run");
    }
    for (const QString& panel : parser.values("panel")) {
        const QString name = panel.section(':', 0, 0);
        constexpr std::size_t lastView = 3;
        const std::size_t kind = choiceValue(
            name.toStdString(), {"view", "view2", "view3", "view4", "measures", "grafcell", "series", "structure"});
        if (panels.contains(name) || (panel.contains(':') && kind > lastView)) {
            throw SettingError("name each panel once, and give a port only to a view");
        }
        panels << name;
        // A view is created only if all views with lower numbers are open, so those are opened too.
        for (std::size_t number = 2; kind <= lastView && number <= kind + 1; ++number) {
            QJsonObject view = state.value(QString("view%1").arg(number)).toObject();
            view["open"] = true;
            state[QString("view%1").arg(number)] = view;
        }
        if (panel.contains(':')) {
            ports[name] = panel.section(':', 1);
        }
    }
    if (parser.isSet("port")) {
        ports["view"] = parser.value("port");
    }
    if (parser.isSet("form")) {
        form = static_cast<int>(choiceValue(parser.value("form").toStdString(), {"2d", "height", "prisms", "voxels"}));
    }
}

void ExportScript::takeFigure(const QJsonObject& figure) {
    if (figure.isEmpty()) {
        throw SettingError("no figure is kept with this model; export one from the window first");
    }
    request = {request.path,
               {},
               viz::Page::of(figure),
               timesIn(figure["times"].toString()),
               std::clamp(figure["frames"].toInt(request.frames), Exporter::leastFrames, Exporter::mostFrames)};
    panels = figure["panels"].toVariant().toStringList();
    state = figure["shown"].toObject();
    // The run is made from the model as it is now.
    QJsonObject run = state.value("run").toObject();
    run.remove("of");
    if (until) {
        run["reached"] = QString::fromStdString(formatTime(*until));
    }
    state["run"] = run;
    until = until ? until : parseTime(figure["at"].toString().toStdString());
    remakes = true;
}

}  // namespace tessera::studio
