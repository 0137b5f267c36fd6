#include <regex>

#include "engine/base/text.h"
#include "engine/base/text_encoding.h"
#include "engine/formats/palette_file.h"
#include "engine/language/source_loader.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

using Rewrite = std::function<std::string(const std::string&)>;

Rewrite replacing(const std::string& pattern, const std::string& replacement) {
    return [=](const std::string& text) { return std::regex_replace(text, std::regex(pattern), replacement); };
}

Rewrite encoding(Encoding kind, bool mark, const char* lineEnd) {
    return [=](const std::string& text) { return encodeText(text, {kind, mark, lineEnd}); };
}

const std::map<std::string, Rewrite> habits{
    {"a byte-order mark", encoding(Encoding::Utf8, true, "\n")},
    {"UTF-16", encoding(Encoding::Utf16LittleEndian, true, "\r\n")},
    {"UTF-16, big-endian and unmarked", encoding(Encoding::Utf16BigEndian, false, "\n")},
    {"Windows-1252",
     [](const std::string& text) {
         return encoding(Encoding::Windows1252, false, "\r\n")(replacing(" ", "\u00A0")(text));
     }},
    {"CR", encoding(Encoding::Utf8, false, "\r")},
    {"tabs", replacing(" +(?!donn)", "\t")},
    {"non-breaking spaces", replacing(" ", "\u00A0")},
    {"a typographic minus", replacing("-", "\u2212")},
    {"blank lines", replacing("^|\n", "\n \n")},
    {"no last newline", replacing("\n$", "")},
    {"a DOS end mark", replacing("\n$", "\r\n\x1A")},
    {"capitals",
     [](std::string text) {
         // Short flags are case-sensitive, so -q stays in lower case.
         for (std::size_t i = 0; i < text.size(); ++i) {
             const bool flag = i > 0 && text[i - 1] == '-' && text[i] == 'q';
             text[i] = text[i] >= 'a' && text[i] <= 'z' && !flag ? static_cast<char>(text[i] - 'a' + 'A') : text[i];
         }
         return replacing("é", "É")(text);
     }},
    {"backslashes", replacing("es/", "es\\")}};

const Files samples{
    {"m.ma",
     "% Modèle\n#include(mes données/m.inc)\n[top]\ncomponents : c d e\nin : rain\nlink : rain rain@c\n"
     "[c]\ntype : cell\ndim : (2,2)\nin : rain\nlink : rain in@c(0,0)\nneighbors : (0,-1) "
     "(0,0)\nborder : wrapped\ninitialCellsValue : mes données/m.val\nlocalTransition : r\n"
     "[d]\ntype : cell\ndim : (1,2)\nneighbors : (0,-1)\nborder : wrapped\ninitialMapValue : m.map\nlocalTransition : "
     "r\n"
     "[e]\ntype : cell\nborder : wrapped\nneighbors : (0,-1)\ninitialRaster : mes données/m.csv\nlocalTransition : r\n"
     "[r]\nrule : { (0,-1) * -1.5 + #macro(gain) } 100 { t }\n"},
    {"mes données/m.inc", "#BeginMacro(gain)\n-2.25\n#EndMacro\n"},
    {"mes données/m.val", "(0,0) = -1.5\n(1,1) = 1200.25\n"},
    {"mes données/m.csv", "Relevé\n-1,5;2\n3;4,25\n"},
    {"m.map", "-7.5\n8\n"},
    {"m.ev", "00:00:00:150 rain -2.5\n250ms rain 4\n"},
    {"m.pal", "[-10;0.5] 255 0 0\n[0.5;10] 0 0 255\n"},
    {"m.run", "until : 300ms\nflags : --tolerance 1e-6\n"},
    {"list", "-q0.5 --seed 3 % petit\n-q2 --keep-alive 100ms\n"}};

/// The results of reading every file in the folder that Tessera reads, as one text.
std::string resultsIn(Scratch& scratch, const std::string& environment = "") {
    const ProgramResult result =
        scratch.shell(fmt::format("{0} tessera run 'à moi/m.ma' --settings -l -LY && {0} tessera sweep 'à moi/m.ma' "
                                  "-t300ms --list 'à moi/list' | cut -d, -f2-11",
                                  environment));
    const auto file = language::SourceLoader("").open(scratch / "à moi/m.pal").file;
    language::Diagnostics diagnostics;
    return result.out + result.err + formats::writePaletteFile(formats::readPaletteFile(*file, diagnostics), false);
}

void writeSamples(Scratch& scratch, const Rewrite& rewrite) {
    for (const auto& [name, text] : samples) {
        scratch.write("à moi/" + name, rewrite(text));
    }
}

}  // namespace

TEST_CASE("a model and its files give the same result however they were saved") {
    Scratch scratch;
    writeSamples(scratch, std::identity());
    const std::string expected = resultsIn(scratch);
    REQUIRE_THAT(expected, has("1200.25000") && has("-7.50000") && has("4.25000") && has(":150 / c(0,0)") &&
                               has("standard,2,") && !has("warning") && !has("error:"));
    for (const auto& [habit, rewrite] : habits) {
        INFO(habit);
        writeSamples(scratch, rewrite);
        CHECK(resultsIn(scratch) == expected);
    }
    writeSamples(scratch, std::identity());
    scratch.output(
        "mkdir locales && localedef -i de_DE -f UTF-8 locales/de && localedef -i tr_TR -f ISO-8859-9 locales/tr");
    for (const std::string locale : {"de", "tr", "C", "missing"}) {
        CHECK(resultsIn(scratch, fmt::format("{} LOCPATH=$PWD/locales LC_ALL={}", preloaded, locale)) == expected);
    }
}

TEST_CASE("so do logs") {
    Scratch scratch;
    writeSamples(scratch, std::identity());
    scratch.output("tessera run 'à moi/m.ma' --settings -lclassic && tessera draw classic >drawn");
    scratch.write("four",
                  "0 / L / Y / 00:00:00:010:0 / c(0,1)(03) / out / -1.5 / c(02)\n0 / L / Y / 00:00:00:020:0 / "
                  "c(0,0)(04) / out_a / [1, 2] / c(02)\n");
    for (const std::string log : {"classic", "drawn", "four"}) {
        const std::string expected = scratch.output("tessera extract " + log);
        REQUIRE_THAT(expected, has("-1.5"));
        for (const auto& [habit, rewrite] : habits) {
            INFO(log << " with " << habit);
            scratch.write("other", rewrite(scratch.read(log)));
            const ProgramResult result = scratch.shell("tessera extract other");
            CHECK(result.out + result.err == expected);
        }
    }
}

TEST_CASE("what CD++ reads otherwise than its author meant gets a warning at its line") {
    const auto [line, words] = GENERATE(table<std::string, std::string>({{"% (0,1) = 5", "this line applies"},
                                                                         {"; (0,1) = 5", "this line applies"},
                                                                         {"REM (0,1) = 5", "this line applies"},
                                                                         {"(0,1) = 1\u00A0200", "only '1' counts"},
                                                                         {"(0,0) = 1 (0,1) = 2", "only '1' counts"},
                                                                         {"(0,1) = 1,5", "has a comma"}}));
    const std::string model = cellModel("dim : (1,2) initialCellsValue : m.val", "rule : 1 1 { t }");
    CHECK_THAT(problemsOf({{"m.ma", model}, {"m.val", "c(0,0) = 1 % one\n" + line}}),
               has("m.val:2:") && has(words) && !has("m.val:1:"));
}

}  // namespace tessera::test
