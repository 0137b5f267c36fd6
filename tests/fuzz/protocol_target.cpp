#include "engine/live/live_run.h"
#include "engine/remote/snapshot_reader.h"
#include "engine/remote/snapshot_writer.h"
#include "engine/remote/wire.h"
#include "tests/fuzz/harness.h"
#include "tests/fuzz/targets.h"

namespace tessera::test {

namespace {

using namespace remote;
namespace order = live::order;

const std::shared_ptr<const recording::RunOrigin>& origin() {
    static const auto made = [] {
        const recording::RunSource source = sourceOf(
            "[top] components : c in : x [c] type : cell dim : (3,2,2) localTransition : r [r] rule : { (0,0,0) + 1 } "
            "1000 { time < 5000 } rule : 9 1000 { t }",
            "-t1min");
        return std::make_shared<const recording::RunOrigin>(recording::RunOrigin::ofModel(source, source.load()));
    }();
    return made;
}

order::Want usualWishes() {
    const recording::Layer layer{.plane = {0}};
    return {{layer}, {{analysis::Probe::Kind::Cells, layer, {{1}}}, {analysis::Probe::Kind::Sum, layer}}};
}

SubscriptionKeys usualKeys() {
    SubscriptionKeys keys;
    std::uint64_t last = 0;
    keys.assign(usualWishes(), last);
    return keys;
}

/// The body of the snapshot that a run gives after these orders.
std::string answerTo(std::vector<live::Order> orders, const std::vector<std::uint64_t>& numbers) {
    live::LiveRun run(1, origin());
    SubscriptionKeys keys;
    for (live::Order& each : orders) {
        admit(each, numbers, keys, *origin()->model);
        run.obey(1, each);
        for (int slice = 0; slice < 3 && run.busy(); ++slice) {
            run.work();
        }
    }
    MessageDecoder decoder;
    decoder.add(greeting() + SnapshotWriter().encode(run.snapshot(), keys, 1000));
    return decoder.next()->body;
}

}  // namespace

void fuzzProtocol(std::string_view bytes) {
    mayRefuse([&] {
        MessageDecoder decoder;
        decoder.add(bytes);
        while (const auto message = decoder.next()) {
            promise(message->body.size() <= largestMessage(message->kind), "a message is within its limit");
        }
    });
    mayRefuse([&] {
        std::optional<recording::RunSource> source;
        unpack(bytes, source);
    });
    mayRefuse([&] { show(SnapshotReader(1, origin()).read(bytes, usualKeys()).diagnostics); });
    mayRefuse([&] {
        std::vector<live::Order> orders;
        std::vector<std::uint64_t> keys;
        unpack(bytes, orders, keys);
        orders.resize(std::min<std::size_t>(orders.size(), 12));
        answerTo(orders, keys);
    });
}

std::vector<std::string> protocolSeeds() {
    order::Want varied = usualWishes();
    varied.layers[0].variant = std::make_shared<simulation::RunFlags>(simulation::RunFlags::parse("-q2"));
    const Time soon = Time::fromSeconds(2);
    const std::vector<live::Order> orders{usualWishes(),
                                          analysis::Breakpoints{{{"m.ma", 1}}, {{"c", {0, 0, 0}}}, "(0,0,0) > 2"},
                                          order::Step{},
                                          order::Rush{soon},
                                          order::Intervene{{{{}, "c", {{0, 0, 0}, {1, 1, 1}}, "out", 1}}},
                                          order::Ask{analysis::Question{0, {1}, soon}}};
    const std::vector<live::Order> others{varied,        order::SetStop{soon},     live::Pace{1e6, {}},
                                          order::Play{}, order::SetCursor{Time()}, order::StepCursor{}};
    const std::vector<std::uint64_t> keys{1, 2, 3};
    return {pack(orders, keys), pack(others, keys), answerTo(orders, keys), pack(origin()->source),
            greeting() + encode({Kind::Order, pack(orders)}) + encode({Kind::Pulse})};
}

}  // namespace tessera::test
