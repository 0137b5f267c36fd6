#include "engine/formats/graphs/json_file.h"

#include <algorithm>
#include <unordered_set>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "engine/base/text.h"
#include "engine/language/source_loader.h"

namespace tessera::formats {
namespace {

using Json = nlohmann::json;

std::string textOf(const std::filesystem::path& path) {
    std::string failure;
    DecodedText decoded = language::readText(path, failure);
    if (!failure.empty()) {
        throw FileError(failure);
    }
    return std::move(decoded.text);
}

/// Parses without keeping anything, and throws at the first mistake.
class SyntaxCheck final : public Json::json_sax_t {
public:
    explicit SyntaxCheck(const language::SourceFile& file) : file_(file) {}

    bool null() override { return true; }
    bool boolean(bool /*value*/) override { return true; }
    bool number_integer(number_integer_t /*value*/) override { return true; }
    bool number_unsigned(number_unsigned_t /*value*/) override { return true; }
    bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return true; }
    bool string(string_t& /*value*/) override { return true; }
    bool binary(binary_t& /*value*/) override { return true; }
    bool key(string_t& /*key*/) override { return true; }
    bool start_object(std::size_t size) override { return start_array(size); }
    bool end_object() override { return end_array(); }
    bool start_array(std::size_t /*size*/) override {
        constexpr int deepest = 64;
        if (++depth_ > deepest) {
            throw language::DiagnosticError(file_.error(
                file_.text().substr(0, 1), fmt::format("this JSON nests more than {} levels deep", deepest)));
        }
        return true;
    }
    bool end_array() override { return --depth_ >= 0; }

    bool parse_error(std::size_t position, const std::string& /*token*/, const Json::exception& error) override {
        constexpr std::size_t longest = 100;
        std::string_view cause = error.what();
        cause.remove_prefix(cause.find(" - ") != std::string_view::npos ? cause.find(" - ") + 3 : cause.find(']') + 2);
        cause = characterRange(cause.substr(0, cause.find("; last read")), 0, longest);
        const std::string_view text = file_.text();
        const std::size_t at = std::min(position - 1, text.find_last_not_of(" \t\n") + 1);
        throw language::DiagnosticError(
            file_.error(text.substr(at, 1), fmt::format("this is not valid JSON: {}", cause)));
    }

private:
    const language::SourceFile& file_;
    int depth_ = 0;
};

/// The length of the string, number, word or punctuation mark at the start of `text`.
std::size_t tokenLength(std::string_view text) {
    if (text[0] != '"') {
        return std::clamp<std::size_t>(text.find_first_of("[]{},: \t\r\n"), 1, text.size());
    }
    std::size_t length = 1;
    while (text[length] != '"') {
        length += text[length] == '\\' ? 2 : 1;
    }
    return length + 1;
}

/// Cuts the text at its first null character, which the parser takes for the end.
std::string beforeNull(std::string text) {
    text.resize(std::min(text.size(), text.find('\0')));
    return text;
}

}  // namespace

JsonFile::JsonFile(const std::filesystem::path& path) : file_(path.string(), beforeNull(textOf(path))) {
    SyntaxCheck check(file_);
    Json::sax_parse(text(), &check);
}

void JsonFile::walk(const std::function<bool(const Path&, std::string_view)>& visit) const {
    Path path;
    // For each open array the number of its values so far, and for an object -1.
    std::vector<std::int64_t> open;
    bool starts = false;
    for (std::string_view rest = trim(text()); !rest.empty(); rest = trim(rest)) {
        const std::string_view token = rest.substr(0, tokenLength(rest));
        rest.remove_prefix(token.size());
        const bool closes = token == "]" || token == "}";
        if (starts && !closes) {
            path.back() = open.back() >= 0                             ? std::to_string(open.back()++)
                          : token.find('\\') == std::string_view::npos ? std::string(token.substr(1, token.size() - 2))
                                                                       : Json::parse(token).get<std::string>();
            if (!visit(path, token)) {
                return;
            }
        }
        starts = token == "," || token == "[" || token == "{";
        if (closes) {
            open.pop_back();
        } else if (starts && token != ",") {
            open.push_back(token == "[" ? 0 : -1);
        }
        path.resize(open.size());
    }
}

std::vector<std::string> JsonFile::keysAt(const Path& path) const {
    std::vector<std::string> keys;
    walk([&](const Path& here, std::string_view) {
        if (here.size() == path.size() + 1 && std::equal(path.begin(), path.end(), here.begin())) {
            keys.push_back(here.back());
        }
        return keys.empty() || here.size() > path.size();
    });
    return keys;
}

void JsonFile::refuseRepeats(std::initializer_list<std::size_t> depths) const {
    std::vector<std::unordered_set<std::string>> seen;
    walk([&](const Path& path, std::string_view token) {
        seen.resize(path.size());
        if (std::ranges::count(depths, path.size()) > 0 && !seen.back().insert(path.back()).second) {
            throw language::DiagnosticError(file_.error(
                token, fmt::format("{} has the name {} twice", quote(path[path.size() - 2]), quote(path.back()))));
        }
        return true;
    });
}

language::Diagnostic JsonFile::error(const Path& path, const std::string& message) const {
    std::string_view nearest = text().substr(0, 1);
    std::size_t depth = 0;
    walk([&](const Path& here, std::string_view token) {
        if (here.size() == depth + 1 && depth < path.size() && std::equal(here.begin(), here.end(), path.begin())) {
            nearest = token;
            ++depth;
        }
        return depth < path.size();
    });
    return file_.error(nearest, message);
}

}  // namespace tessera::formats
