#include "engine/model/components/cdpp_differences.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"

namespace tessera::model {
namespace {

/// Warns of the differences from CD++ that affect one cell space.
class DifferenceFinder {
public:
    DifferenceFinder(const LoadContext& context, ComponentId id)
        : context_(context),
          id_(id),
          space_(context.model.spaces[context.model.components[id].index]),
          section_(*context.findSection(space_.name)) {}

    void run() const {
        for (const std::string_view key : {"initialCellsValue", "initialMapValue", "initialVariablesValue"}) {
            checkDataFile(key);
        }
        using Form = language::Function::Form;
        checkCalls(Form::Random, "Tessera draws other random numbers than CD++, from the same distributions");
        checkCalls(Form::SetArgument,
                   "other cells see this value from the next round; in CD++, those later in the same round did");
        if (space_.dialect != Dialect::Version4) {
            return;
        }
        if (context_.model.components.size() > 2) {
            checkCalls(Form::Send, "this reaches other models at once; CD++ 4 delivered it late or never");
        }
        checkZones();
        checkAliases();
        checkInputs();
        checkMacros();
    }

private:
    [[nodiscard]] language::Fix accept() const {
        language::Fix fix = language::Fix::adding(space_.name, "arithmetic : cdpp", true);
        fix.title = "Accept the differences from CD++";
        return fix;
    }

    void warn(language::Span span, const std::string& message) const {
        context_.reporter.warning(span, message, accept());
    }

    void warn(const language::SourceFile& file, std::string_view part, const std::string& message) const {
        context_.reporter.diagnostics().add(file.warning(part, message));
    }

    void checkDataFile(std::string_view key) const {
        const std::vector<language::Word> words = section_.words(key);
        const auto file = words.empty() ? nullptr : context_.openFile(words);
        if (!file) {
            return;
        }
        const bool map = key == "initialMapValue";
        const std::string_view last = trim(file->text().substr(file->text().rfind('\n') + 1));
        if (map ? !last.empty() && file->lineCount() <= space_.shape.cellCount()
                : last.find('=') != std::string_view::npos) {
            warn(*file, last, "this line applies, but CD++ ignored it, because no line end follows it");
        }
        for (std::size_t line = 0; map && line < std::min(file->lineCount(), space_.shape.cellCount()); ++line) {
            if (trim(file->line(line)).empty()) {
                warn(*file, file->line(line), "this blank line is skipped; CD++ read an arbitrary value from it");
                break;
            }
        }
    }

    /// Warns once, at the first call of a function of this form.
    void checkCalls(language::Function::Form form, const std::string& message) const {
        std::optional<language::Span> first;
        for (const RuleList& list : space_.ruleLists) {
            forEachTerm(list, [&](const Term& term) {
                if (!first && term.calls(form)) {
                    first = term.span;
                }
            });
        }
        if (first) {
            warn(*first, message);
        }
    }

    void checkZones() const {
        const auto edge = std::ranges::find_if(
            space_.zones, [](const Zone& zone) { return std::ranges::count(zone.box.first, 0) > 0; });
        if (edge != space_.zones.end()) {
            warn(space_.ruleLists[edge->ruleList].span,
                 fmt::format("this zone includes {}; CD++ 4 left every cell with a zero coordinate out of its zones",
                             formatCoordinates(edge->box.first)));
        }
    }

    void checkAliases() const {
        std::set<Coordinates> reached;
        for (std::size_t i = 0; space_.wrapped && i < space_.neighbourhood.size(); ++i) {
            Coordinates cell = space_.neighbourhood[i].even.steps;
            std::ranges::transform(cell, space_.shape.sizes(), cell.begin(),
                                   [](int step, int size) { return (step % size + size) % size; });
            if (!reached.insert(cell).second) {
                warn(
                    section_.find("neighbors")->key.span,
                    fmt::format(
                        "{} wraps onto the same cell as another offset, and both see it; CD++ 4 updated only the first",
                        space_.neighbourName(i)));
                return;
            }
        }
    }

    void checkInputs() const {
        const auto plain = [this](const Port& port) {
            return port.owner == id_ && port.cell && port.direction == Direction::In && !port.transition;
        };
        if (space_.delay == DelayKind::Inertial && std::ranges::any_of(context_.model.ports, plain)) {
            warn(section_.find("delay")->key.span,
                 "an input without a portInTransition becomes the cell's value; an inertial cell of CD++ 4 lost it");
        }
        for (const RuleList& list : space_.ruleLists) {
            const language::Section* rules = context_.findSection(list.name);
            if (const language::Entry* other = rules != nullptr ? rules->find("else") : nullptr) {
                warn(other->key.span, "the result of this section is used; CD++ 4 discarded it");
            }
        }
    }

    void checkMacros() const {
        const language::ExpandedText& text = context_.reporter.text();
        const std::string model = toLower(text.modelFile().text());
        for (const language::ExpandedText::Macro& macro : text.macros()) {
            if (macro.lines.empty() || model.find('(' + toLower(macro.name) + ')') == std::string::npos) {
                continue;
            }
            const std::string_view rest = macro.file->text().substr(macro.name.data() - macro.file->text().data());
            const std::size_t comment = rest.find('%', rest.find('\n'));
            if (comment < toLower(rest).find("#endmacro")) {
                warn(*macro.file, rest.substr(comment, 1),
                     "this is a comment; in a macro, CD++ 4 dropped all the rules after it");
                return;
            }
        }
    }

    const LoadContext& context_;
    ComponentId id_;
    const CellSpaceModel& space_;
    const language::Section& section_;
};

}  // namespace

bool isWrittenForCdpp(const language::Section& section) {
    const auto has = [&](std::string_view key) { return section.find(key) != nullptr; };
    return std::ranges::all_of(splitWords("type delay defaultDelayTime border neighbors initialValue"), has) &&
           std::ranges::none_of(
               splitWords("arithmetic dialect lattice initialRange initialRaster zoneRaster attribute table series"),
               has);
}

void warnOfDifferences(const LoadContext& context) {
    const Model& model = context.model;
    for (ComponentId id = 0; id < model.components.size(); ++id) {
        const Component& component = model.components[id];
        if (component.kind == Component::Kind::CellSpace && model.spaces[component.index].writtenForCdpp) {
            DifferenceFinder(context, id).run();
        }
        const bool integrates = component.kind == Component::Kind::Atomic &&
                                std::holds_alternative<QssModel>(model.atomics[component.index]);
        const language::Section* section = integrates ? context.findSection(component.name) : nullptr;
        if (const auto debug = section != nullptr ? section->words("debug") : std::vector<language::Word>();
            !debug.empty() && debug[0].text != "0") {
            context.reporter.warning(debug[0].span,
                                     "no CSV file is written, as it was in CD++; the log has the same values");
        }
    }
}

}  // namespace tessera::model
