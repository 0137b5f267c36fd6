#include "engine/remote/host.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/setting_values.h"
#include "engine/base/text.h"

namespace tessera::remote {

namespace {

/// Refuses a name with special characters. ssh may put it into a ProxyCommand, which a shell reads, so no quoting would
/// do.
void checkName(std::string_view name) {
    const std::string_view rest = name.substr(name.starts_with("ssh://") ? 6 : 0);
    const auto allowed = [](char c) {
        return isDigit(c) || (isLetter(c) && isAscii({&c, 1})) ||
               std::string_view(".-@:[]").find(c) != std::string_view::npos;
    };
    if (rest.empty() || rest.starts_with('-') || rest.find("@-") != std::string_view::npos ||
        !std::ranges::all_of(rest, allowed)) {
        throw SettingError(
            quote(name) +
            " is not a host: write a name from your ssh configuration, user@name, or ssh://user@name:port");
    }
}

/// Quotes a text as one plain word for sh, csh and fish alike, since ssh hands its command to the user's login shell.
std::string asWord(std::string_view text) {
    if (std::ranges::any_of(text, [](unsigned char c) { return c < ' ' || c == 0x7F; })) {
        throw SettingError("a path or a launcher cannot have control characters");
    }
    std::string word = "'";
    // The command starts in the home folder.
    for (const char c : text.starts_with("~/") ? fmt::format(".{}", text.substr(1)) : std::string(text)) {
        word += c == '\'' || c == '\\' || c == '!' ? fmt::format("'\\{}'", c) : std::string(1, c);
    }
    return word + '\'';
}

std::string asProgram(std::string_view text) {
    if (text.empty() || text.starts_with('-')) {
        throw SettingError(quote(text) + " is not the name of a program");
    }
    return asWord(text);
}

}  // namespace

std::vector<std::string> Host::sshCommand() const {
    checkName(name);
    std::vector<std::string> words{"exec"};
    if (ranks > 1) {
        const auto parts = splitWords(launcher);
        words.push_back(asProgram(parts.empty() ? "" : parts.front()));
        std::transform(parts.begin() + 1, parts.end(), std::back_inserter(words), asWord);
        words.push_back(fmt::format("-n {}", ranks));
    }
    words.push_back(asProgram(program) + " serve --stdio");
    for (const std::string& plugin : plugins) {
        words.push_back("--plugin " + asProgram(plugin));
    }
    return {"ssh",
            "-T",
            "-x",
            "-oClearAllForwardings=yes",
            "-oRemoteCommand=none",
            "-oConnectTimeout=10",
            "--",
            name,
            fmt::format("{}", fmt::join(words, " "))};
}

}  // namespace tessera::remote
