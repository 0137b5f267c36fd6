#include "editor/name_uses.h"

#include <fmt/ranges.h>

#include "engine/base/text.h"
#include "engine/model/loading/model_symbols.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

const std::string leak = R"([module]
input : loss space 0.1 0 1 "Loss" "a step"
neighborPorts : s[3] "Stock" "kg"
let : kept { 1 - loss }
part : next { ~s * kept }
rule : { ~s := next; } 1 { t }
)";

const std::string user = R"([parameters]
loss : 0.2 "The loss"
[top]
components : c
[c]
type : cell
dim : (1,1)
use : leak
give : loss
stateVariables : kept
let : halves { ~s / 2 }  % The loss is not here.
replace : next { next * (1 - loss) + halves }
also : { $kept := loss; }
)";

/// A model with a module of its own, as the editor knows it.
struct Edited {
    Files files{{"m.ma", user}, {"leak.module", leak}};
    editor::Symbols symbols = model::symbolsOf(load(files));

    [[nodiscard]] std::string pathOf(const std::string& file) const {
        const auto all = editor::filesOf(symbols);
        return *std::ranges::find_if(all, [&](const std::string& path) { return path.ends_with(file); });
    }

    [[nodiscard]] editor::Symbols inReach(const std::string& file, int line) const {
        return editor::symbolsInReach(symbols, line, [&](const std::string& path) { return path.ends_with(file); });
    }

    /// The symbol of a word on a line.
    [[nodiscard]] language::Symbol at(const std::string& file, int line, const std::string& word) const {
        const std::string_view text = split(files.at(file), '\n').at(static_cast<std::size_t>(line) - 1);
        const editor::Symbols near = inReach(file, line);
        const language::Symbol* symbol = editor::definitionAt(text, text.find(word), near);
        REQUIRE(symbol != nullptr);
        return *symbol;
    }

    [[nodiscard]] std::string usesOf(const language::Symbol& target) const {
        std::string listed;
        for (const auto& [file, text] : files) {
            for (const editor::NameUse& use : editor::findUses(target, pathOf(file), text, symbols)) {
                listed += fmt::format("{}:{} ", file, use.location.line);
            }
        }
        return listed;
    }

    [[nodiscard]] Files renamed(const language::Symbol& target, const std::string& name) const {
        Files changed;
        for (const auto& [file, text] : files) {
            changed[file] = editor::renamed(target, name, pathOf(file), text, symbols);
        }
        return changed;
    }
};

}  // namespace

TEST_CASE("the uses of a name leave out comments, labels and other things of that name") {
    const Edited edited;
    CHECK(edited.usesOf(edited.at("m.ma", 13, "loss")) == "m.ma:2 m.ma:9 m.ma:12 m.ma:13 ");
    CHECK(edited.usesOf(edited.at("leak.module", 4, "loss")) == "leak.module:2 leak.module:4 m.ma:9 ");
    CHECK(edited.usesOf(edited.at("leak.module", 4, "kept")) == "leak.module:4 leak.module:5 ");
    CHECK(edited.usesOf(edited.at("m.ma", 13, "kept")) == "m.ma:10 m.ma:13 ");
    CHECK(edited.usesOf(edited.at("m.ma", 12, "next")) == "leak.module:5 leak.module:6 m.ma:12 m.ma:12 ");
}

TEST_CASE("a model means the same after any of its names is changed") {
    const Edited edited;
    const auto [file, line, word] = GENERATE(table<std::string, int, std::string>({{"m.ma", 13, "loss"},
                                                                                   {"m.ma", 13, "kept"},
                                                                                   {"m.ma", 11, "halves"},
                                                                                   {"m.ma", 12, "next"},
                                                                                   {"m.ma", 11, "~s"},
                                                                                   {"leak.module", 4, "loss"},
                                                                                   {"leak.module", 4, "kept"}}));
    const Files changed = edited.renamed(edited.at(file, line, word), "fresh");
    INFO(changed.at("m.ma") + changed.at("leak.module"));
    CHECK_THAT(changed.at(file), has("fresh"));
    CHECK(problemsOf(changed) == problemsOf(edited.files));
    CHECK_THAT(changed.at("m.ma"), has("\"The loss\"") && has("% The loss is not here."));
}

TEST_CASE("a new name may not hide another, or be no word") {
    const Edited edited;
    const auto objection = [&](const std::string& name) {
        return editor::whyNotRenamed(edited.at("m.ma", 11, "halves"), name, edited.symbols);
    };
    CHECK_THAT(objection("LOSS"), has("has a meaning already"));
    CHECK_THAT(objection("sum"), has("is built in"));
    CHECK_THAT(objection("two words"), has("is no plain word"));
    CHECK(objection("kept").empty());
}

TEST_CASE("help shows shapes and units, and completion knows what a module takes and offers") {
    const Edited edited;
    const editor::Symbols near = edited.inReach("m.ma", 12);
    CHECK(editor::helpAt("let : x { ~s }", 11, near).title == "s[3]: Stock (kg)");
    CHECK(editor::helpAt("let : x { halves }", 11, near).title == "halves[3]");
    CHECK(editor::helpAt("give : loss 1", 8, near).title == "loss: Loss (a step)");
    const auto offered = [&](const std::string& before) {
        return fmt::format("{}", fmt::join(editor::complete(before, "", near, true).words, " "));
    };
    CHECK(offered("give : ") == "loss");
    CHECK(offered("replace : ") == "next");
    CHECK(offered("use : tessera/fl") == "flood");
    CHECK_THAT(offered("let : x { ke"), !has("kept"));
}

}  // namespace tessera::test
