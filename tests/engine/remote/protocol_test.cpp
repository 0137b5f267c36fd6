#include "engine/base/setting_values.h"
#include "engine/remote/host.h"
#include "engine/remote/snapshot_reader.h"
#include "engine/remote/snapshot_writer.h"
#include "engine/remote/wire.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

using namespace remote;

namespace {

std::optional<Message> decoded(const std::string& bytes) {
    MessageDecoder decoder;
    decoder.add(bytes);
    return decoder.next();
}

std::string head(std::uint8_t kind, std::uint32_t packed, std::uint32_t size) {
    return greeting() + pack(kind, packed, size);
}

}  // namespace

TEST_CASE("messages are found after a login script's chatter, however the bytes arrive") {
    MessageDecoder decoder;
    std::vector<std::string> bodies;
    for (const char byte : "Welcome!\n" + greeting() + encode({Kind::Order, "one"}) + encode({Kind::Pulse}) +
                               encode({Kind::Start, std::string(5000, 'x')})) {
        decoder.add({&byte, 1});
        if (const auto message = decoder.next()) {
            bodies.push_back(message->body);
        }
    }
    CHECK(bodies == std::vector<std::string>{"one", "", std::string(5000, 'x')});
}

TEST_CASE("another version of the protocol is named") {
    CHECK_THROWS_WITH(decoded("tessera-protocol 7\n"), has("version '7'") && has("this one version 4"));
    CHECK_THROWS_WITH(decoded(std::string(100'000, 'y')), has("does not speak"));
}

TEST_CASE("oversized and malformed messages are refused from their first bytes") {
    CHECK_THROWS_WITH(decoded(head(1, 100, 600 << 20)), has("600 MiB is refused") && has("512 MiB"));
    CHECK_THROWS_WITH(decoded(head(2, 100, 17 << 20)), has("the limit is 16 MiB"));
    CHECK_THROWS_WITH(decoded(head(2, 1 << 30, 10)), has("longer than"));
    CHECK_THROWS_WITH(decoded(head(200, 1, 1)), has("no known kind"));
    CHECK_THROWS_WITH(encode({Kind::Order, std::string(17 << 20, 'x')}), has("refused"));
    std::string damaged = greeting() + encode({Kind::Order, "some text"});
    damaged[damaged.size() - 6] ^= 1;
    CHECK_THROWS_WITH(decoded(damaged), has("damaged"));
}

TEST_CASE("an order that is cut short, too long or out of range is refused") {
    const std::string bytes = pack(live::Order(live::order::Rush{Time::fromSeconds(2), true}));
    live::Order order;
    unpack(bytes, order);
    CHECK(std::get<live::order::Rush>(order).time == Time::fromSeconds(2));
    for (const std::string& wrong :
         {bytes.substr(0, bytes.size() - 1), bytes + 'x', pack(std::size_t{99}), pack(std::size_t{4}, -1L, -1L, true),
          pack(std::size_t{9}, true, -1.0, false), pack(std::size_t{12}, SIZE_MAX)}) {
        CHECK_THROWS_WITH(unpack(wrong, order), has("malformed"));
    }
}

TEST_CASE("a snapshot that does not fit the model is refused") {
    const auto origin = std::make_shared<recording::RunOrigin>(
        recording::RunOrigin::ofModel({}, loadValid({{"m.ma", cellModel("dim : (4,4)", "rule : 1 10 { t }")}})));
    SubscriptionKeys keys;
    std::uint64_t lastKey = 0;
    keys.assign({{recording::Layer{}}, {}}, lastKey);
    const auto passOn = [&](int rows, const std::function<void(live::Snapshot&)>& change) {
        live::Snapshot snapshot;
        snapshot.run = 1;
        snapshot.state = live::RunState::Paused;
        snapshot.frames = {
            std::make_shared<recording::Frame>(recording::Frame{{}, {}, rows, 4, 1, std::vector<double>(rows * 4, 7)})};
        change(snapshot);
        return SnapshotReader(1, origin).read(decoded(greeting() + SnapshotWriter().encode(snapshot, keys, {}))->body,
                                              keys);
    };
    CHECK(passOn(4, [](live::Snapshot&) {}).frames.at(0)->at(3, 3) == 7);
    CHECK_THROWS_AS(passOn(3, [](live::Snapshot&) {}), ProtocolError);
    CHECK_THROWS_AS(passOn(4, [](live::Snapshot& snapshot) { snapshot.firings = {1, 2}; }), ProtocolError);
    CHECK_THROWS_AS(passOn(4, [](live::Snapshot& snapshot) { snapshot.hit = {{0, 0, {16}}, "", 1}; }), ProtocolError);
}

TEST_CASE("a host's name cannot be an option or a command") {
    for (const std::string name :
         {"", "-oProxyCommand=true", "a b", "a;b", "$(true)", "`true`", "me@-x", "a\nb", "a%h", "ssh://a/b"}) {
        INFO(name);
        CHECK_THROWS_AS(Host{name}.sshCommand(), SettingError);
    }
    for (const std::string name : {"node_1", "me@a.example", "ssh://me@[::1]:2222"}) {
        const std::vector<std::string> command = Host{name}.sshCommand();
        CHECK(std::vector(command.end() - 3, command.end() - 1) == std::vector<std::string>{"--", name});
    }
}

TEST_CASE("paths reach the host's shell as plain words") {
    Scratch scratch;
    const std::string odd = R"(a b'$(touch made)`touch made`;\!"*)";
    permissions(scratch.write(odd, "#!/bin/sh\nprintf '%s|' \"$@\""), std::filesystem::perms::owner_all);
    CHECK(scratch.output(Host{.name = "a", .program = "~/" + odd, .plugins = {odd}}.sshCommand().back()) ==
          "serve|--stdio|--plugin|" + odd + '|');
    CHECK(scratch.output(Host{"a", odd, 3, "echo $HOME >made"}.sshCommand().back()) ==
          "$HOME >made -n 3 " + odd + " serve --stdio\n");
    CHECK(!exists(scratch / "made"));
    CHECK_THROWS_AS((Host{"a", "--prefix"}.sshCommand()), SettingError);
    CHECK_THROWS_AS((Host{"a", "one\ntwo"}.sshCommand()), SettingError);
}

}  // namespace tessera::test
