#include "engine/language/edits/structure_text.h"

#include <sstream>

#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

using language::StructureText;

constexpr auto workshop = R"(% A shop.
[top]
components : Gen@Generator worker   % two
select : worker gen
link : out@gen job@worker  done@worker stop@gen
out : done
link : done@worker done % the result

[gen]
distribution : constant
value : 1 % seconds

[worker]
type : graph
in : job
out : done
state : idle inf
state : busy { 10 * 2 } % short
external : idle busy job { portValue(job) > 0 }
internal : busy idle { ~done := 1; } % back
)";

/// The lines that only the first text has.
std::string onlyIn(const std::string& text, const std::string& other) {
    std::string lines;
    std::istringstream all(text);
    for (std::string line; std::getline(all, line);) {
        lines += ('\n' + other).find('\n' + line + '\n') == std::string::npos ? line + '\n' : "";
    }
    return lines;
}

}  // namespace

TEST_CASE("each kind of component runs as it is added to an empty file, and leaves nothing behind when it is removed") {
    for (const language::ComponentKind& kind : language::componentKinds()) {
        CAPTURE(kind.title);
        StructureText empty("");
        empty.addComponent("top", kind, "part");
        CHECK(problemsOf({{"m.ma", empty.text()}}).empty());

        StructureText text(workshop);
        text.addComponent("top", kind, text.freeName("gen"));
        CHECK_THAT(text.text(), has("[gen2]"));
        CHECK(problemsOf({{"m.ma", text.text()}}).empty());
        text.removeComponent("top", "gen2");
        CHECK(text.text() == workshop);
    }
}

TEST_CASE("an edit of the structure changes only the lines that it is about") {
    const auto changes = [](const std::function<void(StructureText&)>& edit) {
        StructureText text(workshop);
        edit(text);
        CHECK_THAT(problemsOf({{"m.ma", text.text()}}), !has("error"));
        return onlyIn(workshop, text.text()) + "=>\n" + onlyIn(text.text(), workshop);
    };
    CHECK(changes([](auto& text) { text.removeLink("top", "done@worker", "stop@gen"); }) ==
          "link : out@gen job@worker  done@worker stop@gen\n=>\nlink : out@gen job@worker\n");
    CHECK(changes([](auto& text) { text.addLink("top", "out@gen", "done"); }) == "=>\nlink : out@gen done\n");
    CHECK(changes([](auto& text) { text.set("gen", "value", "3"); }) ==
          "value : 1 % seconds\n=>\nvalue : 3 % seconds\n");
    CHECK_THAT(changes([](auto& text) { text.renameComponent("top", "gen", "Source"); }),
               has("=>\ncomponents : Source@Generator worker   % two\nselect : worker Source\n"
                   "link : out@Source job@worker  done@worker stop@Source\n[Source]\n"));
    CHECK_THAT(changes([](auto& text) { text.removeComponent("top", "gen"); }),
               has("=>\ncomponents : worker   % two\nselect : worker\n % seconds\n"));
    CHECK_THAT(changes([](auto& text) { text.changeState("worker", "busy", "work", "10 * 2"); }),
               has("=>\nstate : work { 10 * 2 } % short\nexternal : idle work job { portValue(job) > 0 }\n"
                   "internal : work idle { ~done := 1; } % back\n"));
    CHECK_THAT(changes([](auto& text) { text.removePort("top", "worker", "in", "job"); }),
               has("in : job\nexternal : idle busy job { portValue(job) > 0 }\n=>\nlink :  done@worker stop@gen\n"));
    CHECK(changes([](auto& text) { text.addTransition("worker", {"busy", "idle", "halt", "", "~done := 0"}); }) ==
          "in : job\n=>\nin : job halt\nexternal : busy idle halt { ~done := 0; }\n");

    StructureText text(workshop);
    CHECK(text.transitionOf("worker", 0, 2).condition == "portValue(job) > 0");
    CHECK(text.transitionOf("worker", 1, 2).assignments == "~done := 1;");
    text.makeInitial("worker", "busy");
    CHECK_THAT(text.text(), has("state : busy { 10 * 2 } % short\nstate : idle inf\nexternal"));
    text.removeState("worker", "busy");
    CHECK_THAT(text.text(), !has("busy") && has("% back"));
}

TEST_CASE("an edit of the structure is refused if its name is unfit, or if the file itself lacks its subject") {
    StructureText text(workshop);
    CHECK_THROWS_WITH(text.addComponent("top", language::componentKinds()[0], "Worker"), has("is taken"));
    CHECK_THROWS_WITH(text.addState("worker", "two words", "1"), has("cannot be a name"));
    CHECK_THROWS_WITH(text.changeState("worker", "busy", "idle", "1"), has("already"));
    CHECK_THROWS_WITH(text.addLink("top", "out@gen", "job@worker"), has("linked already"));
    CHECK_THROWS_WITH(text.addState("included", "a", "1"), has("not written in the model's own file"));
    CHECK_THROWS_WITH(text.changeTransition("worker", 0, 3, std::nullopt), has("not written in the model's own file"));
    CHECK(text.text() == workshop);
}

}  // namespace tessera::test
