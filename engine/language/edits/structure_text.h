#pragma once

#include <span>

#include "engine/language/edits/model_edits.h"

namespace tessera::language {

/// A kind of component that can be added, with a section that runs as it is.
struct ComponentKind {
    std::string_view title;
    /// The default name of a new component of this kind.
    std::string_view stem;
    /// The class name that follows the @, if the component is an atomic model of a class.
    std::string_view className;
    /// The entries of the component's section, in which `{0}` stands for its name.
    std::string_view entries;
};
std::span<const ComponentKind> componentKinds();

/// A transition of a state graph, with its parts as they are written within their braces.
struct WrittenTransition {
    std::string from;
    std::string to;
    /// The input port that triggers the transition. It is empty for a transition at the end of the state's lifetime.
    std::string port{};
    std::string condition{};
    std::string assignments{};
};

/// The text of a model file, with the edits that a diagram of its structure can make. The edits leave comments and
/// layout alone. Members throw SettingError if a name is invalid, or if what is to change is not in the file itself.
///
/// Existing names are given in lower case. The end of a link is `port@component`, or `port` for the model's own port.
class StructureText {
public:
    explicit StructureText(std::string text) : text_(std::move(text)) {}
    [[nodiscard]] const std::string& text() const { return text_; }

    /// An unused name: `stem`, followed by a number if a section has that name already.
    [[nodiscard]] std::string freeName(std::string_view stem) const;
    void addComponent(const std::string& parent, const ComponentKind& kind, const std::string& name);
    /// Removes a component with its links, its section, and the sections of the components within it.
    void removeComponent(const std::string& parent, const std::string& name);
    void renameComponent(const std::string& parent, const std::string& name, const std::string& newName);
    /// The keys that occur only once in a section, with their values as they are written.
    [[nodiscard]] std::vector<std::pair<std::string, std::string>> settingsOf(const std::string& name) const;
    void set(const std::string& name, const std::string& key, const std::string& value);

    void addLink(const std::string& parent, const std::string& from, const std::string& to);
    void removeLink(const std::string& parent, const std::string& from, const std::string& to);

    /// `side` is `in` or `out`.
    void addPort(const std::string& owner, const std::string& side, const std::string& name);
    /// Removes a port with its links and the transitions that it triggers. `parent` is empty for [top].
    void removePort(const std::string& parent, const std::string& owner, const std::string& side,
                    const std::string& name);

    void addState(const std::string& graph, const std::string& name, const std::string& lifetime);
    /// The lifetime of a state as it is written, without braces.
    [[nodiscard]] std::string lifetimeOf(const std::string& graph, const std::string& state) const;
    void changeState(const std::string& graph, const std::string& state, const std::string& newName,
                     const std::string& lifetime);
    void makeInitial(const std::string& graph, const std::string& state);
    /// Removes a state and its transitions.
    void removeState(const std::string& graph, const std::string& state);
    /// Replaces the `source` entry of a graph, which names its file, by the graph's own entries.
    void takeInGraph(const std::string& graph, const std::string& entries);

    /// Adds a transition, and also its input port if the graph lacks that.
    void addTransition(const std::string& graph, const WrittenTransition& transition);
    /// The transition at `index`, counted from 0 in the order of the text. The file must have all `count` transitions.
    [[nodiscard]] WrittenTransition transitionOf(const std::string& graph, std::size_t index, std::size_t count) const;
    /// Replaces the transition at `index`, or removes it if `transition` is empty.
    void changeTransition(const std::string& graph, std::size_t index, std::size_t count,
                          const std::optional<WrittenTransition>& transition);

private:
    [[nodiscard]] Section section(const std::string& name) const;
    [[nodiscard]] Entry stateEntry(const std::string& graph, const std::string& state) const;
    [[nodiscard]] Entry transitionEntry(const std::string& graph, std::size_t index, std::size_t count) const;
    [[nodiscard]] std::string written(Span span) const { return text_.substr(span.begin, span.end - span.begin); }
    /// The words of an entry from the one at `first` on, with any comments between them left out.
    [[nodiscard]] std::string writtenFrom(const Entry& entry, std::size_t first) const;
    void checkSectionName(const std::string& name) const;
    /// Adds a name to the last entry with the key, or to a new entry if there is none.
    void addToList(const std::string& section, const std::string& key, const std::string& word);
    /// Removes the links for which `goes` is true, and returns whether there were any.
    bool removeLinks(const std::string& parent,
                     const std::function<bool(const std::string&, const std::string&)>& goes);
    void removeEntries(const std::string& name, const std::function<bool(const Entry&)>& goes);
    void removeSection(const std::string& name);
    void addInputOf(const std::string& graph, const WrittenTransition& transition);

    std::string text_;
};

}  // namespace tessera::language
