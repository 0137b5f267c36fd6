#include "tests/fuzz/harness.h"

#include <fstream>

#include "engine/base/text.h"
#include "engine/base/text_encoding.h"

namespace tessera::test {

void promise(bool holds, const char* what) {
    if (!holds) {
        throw std::logic_error(what);
    }
}

void show(const std::vector<language::Diagnostic>& diagnostics) {
    for (const language::Diagnostic& diagnostic : diagnostics) {
        promise(!diagnostic.message.empty() && diagnostic.location.line > 0 &&
                    language::formatDiagnostic(diagnostic).starts_with(diagnostic.location.file),
                "a diagnostic names a place and a cause");
    }
}

std::filesystem::path onDisk(const std::string& name, std::string_view bytes) {
    namespace fs = std::filesystem;
    static const struct Folder {
        std::string path = fs::temp_directory_path() / "tessera-fuzz-XXXXXX";
        Folder() { promise(mkdtemp(path.data()) != nullptr, "there is a temporary folder"); }
        ~Folder() {
            std::error_code ignored;
            fs::remove_all(path, ignored);
        }
    } folder;
    for (const auto& entry : fs::directory_iterator(folder.path)) {
        fs::remove(entry);
    }
    const fs::path path = fs::path(folder.path) / name;
    std::ofstream(path, std::ios::binary) << bytes;
    return path;
}

recording::RunSource sourceOf(std::string_view bytes, const std::string& flags) {
    using language::SourceFile;
    auto files = std::make_shared<language::FileBundle>();
    recording::RunSource source{"m.ma", files, simulation::RunFlags::parse(flags)};
    for (const std::string_view part : split(bytes, '\f')) {
        const std::size_t end = files->empty() ? 0 : std::min(part.find('\n'), part.size() - 1) + 1;
        const std::string name(files->empty() ? "m.ma" : trim(part.substr(0, end)));
        const auto text = std::make_shared<SourceFile>(name, decodeText(part.substr(end)).text.c_str());
        files->insert({{"path:" + name, text}, {"side:" + name, text}, {"bytes:" + name, text}});
        if (name == "m.ev") {
            source.flags.set("-e", name);
        } else if (name.starts_with('-')) {
            mayRefuse([&] { source.flags = source.flags.with(simulation::RunFlags::parse(name)); });
        }
    }
    return source;
}

void sample(recording::Playback& playback) {
    std::vector<double> values;
    for (int round = 0; round < 12 && playback.hasInstantBy(playback.end()); ++round) {
        playback.proceed();
        for (const recording::CellPort& where : playback.changed()) {
            values.assign(1, playback.tuples().first(playback.value(where, playback.now())));
        }
    }
    for (std::size_t space = 0; space < playback.spaces().size(); ++space) {
        const recording::SpaceInfo& info = playback.spaces()[space];
        playback.copyLayer({space, info.ports.size() - 1, Coordinates(info.shape.axes() - 2)}, playback.now(), values);
    }
    playback.approach(Time::fromTicks(playback.now().ticks() / 2));
}

}  // namespace tessera::test
