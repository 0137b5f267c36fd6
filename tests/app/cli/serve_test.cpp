#include <condition_variable>

#include <fmt/ranges.h>

#include "engine/remote/remote_site.h"
#include "engine/remote/wire.h"
#include "tests/support/catch.h"
#include "tests/support/examples.h"
#include "tests/support/launcher.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace order = live::order;
using live::RunState;
using live::Snapshot;
using recording::Layer;

namespace {

/// Stands in for the window. It talks to a server that a shell command starts or, without a command, to a local site.
class Viewer {
public:
    Viewer(const recording::RunSource& source, const std::string& command) {
        const auto publish = [this](Snapshot snapshot) {
            const std::scoped_lock lock(mutex_);
            arrived_ = std::move(snapshot);
            arrival_.notify_one();
        };
        site_ = command.empty() ? live::makeLocalSite(publish)
                                : std::make_unique<remote::RemoteSite>(
                                      "there", std::vector<std::string>{"sh", "-c", command}, publish);
        const recording::RunSource open = source.with(recording::openEnded(source.flags));
        site_->start(1, std::make_shared<recording::RunOrigin>(recording::RunOrigin::ofModel(open, open.load())));
        send(order::SetStop{source.flags.spec().stop});
    }

    void send(const live::Order& order) { site_->send(++orders_, order); }

    Snapshot until(const std::function<bool(const Snapshot&)>& holds) {
        while (true) {
            std::unique_lock lock(mutex_);
            REQUIRE(arrival_.wait_for(lock, std::chrono::minutes(2), [this] { return arrived_.has_value(); }));
            Snapshot snapshot = *std::exchange(arrived_, std::nullopt);
            lock.unlock();
            site_->requestSnapshot();
            if (snapshot.lost || (snapshot.command == orders_ && holds(snapshot))) {
                return snapshot;
            }
        }
    }

    Snapshot after(const live::Order& order) {
        send(order);
        return until([](const Snapshot& snapshot) { return snapshot.settled && snapshot.state != RunState::Running; });
    }

    std::string fetch(Time end, const std::filesystem::path& path) {
        const auto download = dynamic_cast<remote::RemoteSite&>(*site_).fetch(end, path);
        for (int tries = 0; !download->over && tries < 12'000; ++tries) {
            std::this_thread::sleep_for(std::chrono::milliseconds(10));
        }
        REQUIRE(download->over);
        return download->error;
    }

private:
    std::mutex mutex_;
    std::condition_variable arrival_;
    std::optional<Snapshot> arrived_;
    std::uint64_t orders_ = 0;
    std::unique_ptr<live::RunSite> site_;
};

std::string server(const Scratch& scratch, int ranks = 1) {
    return fmt::format("{} {} serve --stdio --scratch {}",
                       ranks > 1 ? fmt::format("{} -n {}", localLauncher(scratch / ""), ranks) : "", TESSERA_PROGRAM,
                       (scratch / "host").string());
}

recording::RunSource noisySource(Scratch& scratch, int side, const std::string& flags) {
    const auto path =
        scratch.write("a.ma", cellModel(fmt::format("dim : ({0},{0}) neighbors : moore border : wrapped", side),
                                        "rule : { ((0,1) + (-1,0)) / 2 + random } 10 { t }"));
    return {path, model::loadModel(path).files, simulation::RunFlags::parse(flags)};
}

/// All that the panels would show, in whatever order.
std::multiset<std::string> contentOf(const Snapshot& snapshot) {
    const auto digest = [](const std::string& bytes) { return std::to_string(std::hash<std::string>()(bytes)); };
    std::multiset<std::string> parts{fmt::format(
        "{} of {}: state {}, {} outputs, firings {}", formatTime(snapshot.time), formatTime(snapshot.reached),
        static_cast<int>(snapshot.state), snapshot.outputs, fmt::join(snapshot.firings, ","))};
    for (const auto& frame : snapshot.frames) {
        parts.insert(digest(remote::pack(frame->layer, frame->values, frame->least, frame->rows)));
    }
    for (const auto& traces : snapshot.traces) {
        for (const recording::Series& series : traces->series) {
            parts.insert(digest(remote::pack(traces->probe, series.samples())));
        }
    }
    std::ranges::transform(snapshot.diagnostics, std::inserter(parts, parts.end()), &language::Diagnostic::message);
    // A build without LLVM warns of that once the interpreter has worked for some time, which differs from run to run.
    std::erase_if(parts, [](const std::string& part) { return part.ends_with("was built without LLVM"); });
    parts.insert(snapshot.explanation ? snapshot.explanation->text() : "");
    return parts;
}

}  // namespace

TEST_CASE("a server, alone or on ranks, shows what a local run shows", "[remote]") {
    const auto [name, until, ranks] = GENERATE(table<std::string, std::string, int>({{"fire", "1h", 1},
                                                                                     {"fire-hexagonal", "30min", 3},
                                                                                     {"heat-3d", "5s", 2},
                                                                                     {"diffusion", "20ms", 2},
                                                                                     {"watershed-gdevs", "20s", 2},
                                                                                     {"traffic", "30s", 4}}));
    INFO(name);
    const Scratch scratch;
    const recording::RunSource source = example(name, "-t" + until);
    const auto model = source.load();
    const model::CellSpaceModel& space = model->spaces[0];
    const Time stop = source.flags.spec().stop;
    const Layer plain{.plane = Coordinates(space.shape.axes() - 2)};
    order::Want want{{plain, plain, plain, plain},
                     {{analysis::Probe::Kind::Sum, plain}, {analysis::Probe::Kind::Ports}}};
    want.layers[1].measure = Layer::Measure::Activity;
    want.layers[2].variant = std::make_shared<simulation::RunFlags>(simulation::RunFlags::parse("-q0.5"));
    want.layers[3].stacked = true;
    want.layers[3].axes = {space.shape.axes() - 2, space.shape.axes() - 1};
    order::Want more = want;
    more.probes.push_back({analysis::Probe::Kind::Cells, plain, {{0}, {space.shape.cellCount() / 2}}});
    const Box corner{space.shape.all().last, space.shape.all().last};

    Viewer here(source, "");
    Viewer there(source, server(scratch, ranks));
    for (const live::Order& each :
         std::vector<live::Order>{want, order::Step{}, order::StepRound{}, order::Step{},
                                  order::Intervene{{{{}, space.name, corner, "out", 1}}}, order::Play{}, more,
                                  order::SetCursor{Time::fromTicks(stop.ticks() / 2)}, order::StepCursor{false},
                                  order::Ask{analysis::Question{0, {space.shape.cellCount() / 2}, stop}}}) {
        INFO("after order " << each.index());
        const Snapshot expected = here.after(each);
        REQUIRE(expected.frames.size() == 4);
        REQUIRE(contentOf(there.after(each)) == contentOf(expected));
    }
}

TEST_CASE("a server charts each of a model's measures", "[remote]") {
    Scratch scratch;
    const auto path = scratch.write(
        "a.ma", cellModel("dim : (2,2) initialValue : 0", "rule : { self + 1 } 10 { t }") +
                    "\n[measures]\nmeasure : total { sum(k for k in c) }\nmeasure : quarter { total / 4 }");
    Viewer there({path, model::loadModel(path).files, simulation::RunFlags::parse("-t30ms")}, server(scratch));
    there.send(order::Want{{}, {{analysis::Probe::Kind::Measures}}});
    const Snapshot snapshot = there.after(order::Play{});
    REQUIRE(!snapshot.lost);
    REQUIRE(snapshot.traces.at(0)->series.size() == 2);
    CHECK(snapshot.traces[0]->series[0].samples().back().value == 12);
    CHECK(snapshot.traces[0]->series[1].samples().back().value == 3);
}

TEST_CASE("on ranks, a breakpoint on a cell stops the run, and one on a condition warns that it cannot", "[remote]") {
    Scratch scratch;
    Viewer there(noisySource(scratch, 8, "-t1s"), server(scratch, 2));
    there.send(analysis::Breakpoints{.cells = {{"c", {7, 7}}}, .condition = "t"});
    const Snapshot snapshot = there.after(order::Play{});
    REQUIRE(snapshot.hit);
    CHECK(snapshot.hit->reason == "c(7,7) emitted");
    CHECK_THAT(snapshot.diagnostics.at(0).message, has("on several ranks"));
}

TEST_CASE("a server loads only the plugins that its own command line names", "[remote]") {
    const Scratch scratch;
    model::LoadOptions options;
    options.extensions =
        std::make_shared<model::Extensions>(std::vector<std::filesystem::path>{TESSERA_EXAMPLE_PLUGIN});
    const auto path = projectFile("engine/plugin/example/room.ma");
    const recording::RunSource source{path, model::loadModel(path, options).files,
                                      simulation::RunFlags::parse("-t1min"), options.extensions};
    CHECK_THAT(Viewer(source, server(scratch)).after(order::Play{}).diagnostics.at(0).message, has("needs the plugin"));
    CHECK(contentOf(Viewer(source, server(scratch, 2) + " --plugin " TESSERA_EXAMPLE_PLUGIN).after(order::Play{})) ==
          contentOf(Viewer(source, "").after(order::Play{})));
}

TEST_CASE("a slow link gets coarse frames while the run plays, and the whole one when it rests", "[remote]") {
    Scratch scratch;
    const recording::RunSource source = noisySource(scratch, 200, "-t1000d");
    const auto throttle = scratch.write(
        "slow.py", "import os, time\nwhile part := os.read(0, 4096):\n    os.write(1, part)\n    time.sleep(0.02)\n");
    Viewer there(source, server(scratch) + " | python3 " + throttle.string());
    there.after(order::Want{{Layer{}}, {}});
    there.send(order::Play{});
    const Snapshot coarse =
        there.until([](const Snapshot& snapshot) { return snapshot.reached > Time::fromSeconds(1); });
    CHECK((coarse.thinned && !coarse.settled));
    CHECK(coarse.frames.at(0)->values.size() == 200 * 200);
    CHECK(coarse.frames.at(0)->at(0, 0) == coarse.frames.at(0)->at(1, 1));

    const Snapshot whole = there.after(order::Pause{});
    Viewer here(source, "");
    here.send(order::Want{{Layer{}}, {}});
    here.send(order::Rush{whole.reached, false});
    CHECK(!whole.thinned);
    CHECK(whole.frames.at(0)->values ==
          here.until([](const Snapshot& snapshot) { return !snapshot.rushing && snapshot.settled; })
              .frames.at(0)
              ->values);
}

TEST_CASE("a fetched recording resumes to the result of an unbroken run, and the server leaves nothing", "[remote]") {
    const int ranks = GENERATE(1, 2);
    Scratch scratch;
    {
        Viewer there(noisySource(scratch, 200, "-t10s"),
                     server(scratch, ranks) + "; touch " + (scratch / "over").string());
        there.after(order::Play{});
        CHECK(there.fetch(Time::fromSeconds(10), scratch / "end.tsr").empty());
        CHECK(there.fetch(Time::fromSeconds(7), scratch / "middle.tsr").empty());
        CHECK_THAT(there.fetch(Time(), scratch / "no/folder.tsr"), has("cannot write"));
    }
    CHECK(recording::SavedRun(scratch / "middle.tsr").end() == Time::fromSeconds(7));
    CHECK(recording::SavedRun(scratch / "end.tsr").checkpointBy(Time::infinity()).has_value() == (ranks == 1));
    const std::string ending =
        " -t11s --stats - | grep -v -e seconds -e engine -e why; tessera extract $f --at 11s | cksum";
    const std::string expected = scratch.output("f=all.tsr; tessera run a.ma --record $f" + ending);
    CHECK(scratch.output("f=end.tsr; tessera resume $f" + ending) == expected);
    CHECK(scratch.output("f=middle.tsr; tessera resume $f" + ending) == expected);
    CHECK(scratch.output("timeout 60 sh -c 'until [ -e over ]; do sleep 0.1; done' && ls -A host").empty());
}

TEST_CASE("a link that falls silent, or a rank that is killed, is reported, and the run can be saved", "[remote]") {
    const auto [ranks, blow, words] = GENERATE(table<int, std::string, std::string>(
        {{1, "-STOP", "nothing has come for 8 seconds"}, {2, "-KILL", "signal 9"}}));
    Scratch scratch;
    Viewer there(noisySource(scratch, 20, "-t1000d"), "exec " + server(scratch, ranks));
    there.send(live::Pace{1, {}});
    there.send(order::Play{});
    there.until([](const Snapshot& snapshot) { return snapshot.reached > Time::fromMilliseconds(100); });
    const std::string newest = fmt::format(" --newest --full '^[^ ]*tessera serve .*{}'", (scratch / "host").string());
    scratch.output("pkill " + blow + newest);
    const Snapshot last = there.until([](const Snapshot&) { return false; });
    scratch.shell("pkill -KILL" + newest);
    CHECK(last.state == RunState::Failed);
    CHECK_THAT(last.diagnostics.at(0).message, has("lost the run on there") && has(words));
    CHECK(there.fetch(last.reached, scratch / "lost.tsr").empty());
    CHECK(recording::SavedRun(scratch / "lost.tsr").end() == last.reached);
    CHECK(scratch.output("tessera resume lost.tsr -t9s && tessera extract lost.tsr --at 9s") ==
          scratch.output("tessera run a.ma -t9s --record a.tsr && tessera extract a.tsr --at 9s"));
}

TEST_CASE("a host that cannot serve says why", "[remote]") {
    const auto [command, words] = GENERATE(table<std::string, std::string>(
        {{"no-such-program", "cannot start Tessera on there: sh: 1: no-such-program: not found"},
         {"echo tessera-protocol 2; cat", "install the same release"},
         {"echo tessera-protocol 4; yes", "no known kind"}}));
    Scratch scratch;
    Viewer there(noisySource(scratch, 2, ""), command);
    CHECK_THAT(there.after(order::Play{}).diagnostics.at(0).message, has(words));
}

TEST_CASE("a server refuses what is not a message for it, and reads no file that was not sent", "[remote]") {
    using namespace remote;
    Scratch scratch;
    recording::RunSource source = noisySource(scratch, 2, "");
    const std::string start = greeting() + encode({Kind::Start, pack(1UL, std::optional(source))});
    const live::Order outside = order::Intervene{{{{}, "c", {{5, 5}, {5, 5}}, "out", 1}}};
    source.files.reset();
    for (const auto& [bytes, words] : std::vector<std::pair<std::string, std::string>>{
             {"tessera-protocol 0\n", "version '0'"},
             {greeting() + pack(std::uint8_t{1}, 9U, UINT32_MAX), "is refused"},
             {greeting() + encode({Kind::Start, "junk"}), "malformed"},
             {greeting() + encode({Kind::Snapshot}), "not one for a server"},
             {start + encode({Kind::Order, pack(1UL, outside, 0UL)}), "(5,5) is not within"},
             {greeting() + encode({Kind::Start, pack(1UL, std::optional(source))}), "not among the recorded files"}}) {
        scratch.write("in", bytes);
        // The input stays open until the server has gone.
        const ProgramResult result = scratch.shell(
            "rm -f pipe; mkfifo pipe; exec 3<>pipe; cat in >&3; timeout -s KILL 60 " + server(scratch) + " <pipe");
        CHECK(result.status == 1);
        CHECK_THAT(result.err, has(words));
    }
    CHECK(scratch.output("ls -A host").empty());
}

}  // namespace tessera::test
