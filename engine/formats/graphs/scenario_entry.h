#pragma once

#include <map>

#include <nlohmann/json.hpp>

#include "engine/formats/graphs/edge_list.h"
#include "engine/formats/graphs/json_file.h"

namespace tessera::formats {

/// One entry of a Cadmium scenario's `cells`, merged with `default`. Members throw DiagnosticError.
class ScenarioEntry {
public:
    using Json = nlohmann::json;
    /// Numbers with their names. A name is the keys and indices that lead to the number, as spelt, with spaces between.
    using Numbers = std::vector<std::pair<std::string, double>>;

    ScenarioEntry(const JsonFile& file, const Json& cells, std::string name);

    [[nodiscard]] const std::string& name() const { return name_; }
    /// The value of a key, or JSON null if there is no such key.
    [[nodiscard]] const Json& operator[](const std::string& key) const;
    /// The numbers under `key`, which is `state` or `config`. A bare number gets the name `alone`.
    [[nodiscard]] Numbers numbers(const std::string& key, const std::string& alone) const;
    /// The values that a vicinity, at `path`, gives the columns of its edge.
    [[nodiscard]] std::vector<double> vicinity(const Json& value, const JsonFile::Path& path, EdgeList& edges) const;

    /// An error at `path`, which starts within the entry. If the value there is inherited, the error points into
    /// `default`.
    [[nodiscard]] language::Diagnostic error(const JsonFile::Path& path, const std::string& message) const;
    [[noreturn]] void refuse(const JsonFile::Path& path, const std::string& message) const {
        throw language::DiagnosticError(error(path, message));
    }

private:
    const JsonFile& file_;
    const Json& cells_;
    std::string name_;
    Json merged_ = Json::object();
};

/// The member `key` of an object, or JSON null if `value` is not an object or lacks the key.
const nlohmann::json& member(const nlohmann::json& value, std::string_view key);

}  // namespace tessera::formats
