#include "engine/language/expanded_text.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"

namespace tessera::language {

ExpandedText::ExpandedText(std::shared_ptr<const SourceFile> modelFile) : files_{std::move(modelFile)} {
    segments_.push_back({0, noMacro, files_.front().get(), files_.front()->text().substr(0, 0)});
}

int ExpandedText::addUse(const MacroUse& use) {
    uses_.push_back(use);
    return static_cast<int>(uses_.size()) - 1;
}

void ExpandedText::append(std::string_view text, const SourceFile& file, std::string_view origin, int use) {
    if (text.empty()) {
        return;
    }
    segments_.push_back({static_cast<std::uint32_t>(text_.size()), use, &file, origin});
    text_ += text;
}

Span ExpandedText::appendModule(const std::shared_ptr<const SourceFile>& file, Span use, bool shipped) {
    std::vector<Line> lines;
    for (std::size_t i = 0; i < file->lineCount(); ++i) {
        const std::string_view line = file->line(i).substr(0, commentStart(file->line(i)));
        lines.emplace_back(line, line);
    }
    return appendLines(file, lines, use, shipped);
}

Span ExpandedText::appendLines(const std::shared_ptr<const SourceFile>& file, const std::vector<Line>& lines, Span use,
                               bool shipped) {
    keep(file);
    const auto begin = static_cast<std::uint32_t>(text_.size());
    for (const auto& [line, origin] : lines) {
        append(line + '\n', *file, origin, noMacro);
    }
    return modules_.emplace_back(ModuleText{{begin, static_cast<std::uint32_t>(text_.size())}, use, shipped}).span;
}

std::string_view ExpandedText::modelText() const {
    return text().substr(0, modules_.empty() ? text_.size() : modules_.front().span.begin);
}

const ExpandedText::ModuleText* ExpandedText::moduleAt(Span span) const {
    const auto found =
        std::ranges::upper_bound(modules_, span.begin, {}, [](const ModuleText& module) { return module.span.end; });
    return found != modules_.end() && found->span.begin <= span.begin ? &*found : nullptr;
}

bool ExpandedText::isInShippedModule(Span span) const {
    const ModuleText* module = moduleAt(span);
    return module != nullptr && module->shipped;
}

const ExpandedText::Segment& ExpandedText::segmentAt(std::uint32_t offset) const {
    return *(std::ranges::upper_bound(segments_, offset, {}, &Segment::begin) - 1);
}

Location ExpandedText::locate(Span span) const {
    const Segment& segment = segmentAt(span.begin);
    const std::size_t skipped = std::min<std::size_t>(span.begin - segment.begin, segment.origin.size());
    return segment.file->locate(segment.origin.substr(skipped, span.end - span.begin));
}

ExpandedText::Written ExpandedText::written(Span span) const {
    const auto byteAt = [this](std::uint32_t offset) {
        const Segment& segment = segmentAt(offset);
        const std::size_t skipped = std::min<std::size_t>(offset - segment.begin, segment.origin.size());
        return MacroUse{segment.file, segment.origin.substr(skipped, 1), segment.use};
    };
    MacroUse first = byteAt(span.begin);
    MacroUse last = byteAt(span.end - 1);
    // A macro use has a higher number than the uses that it lies in.
    while (first.outer != last.outer) {
        MacroUse& deeper = first.outer > last.outer ? first : last;
        deeper = uses_[deeper.outer];
    }
    return {first.file, {first.text.begin(), last.text.end()}};
}

Diagnostic ExpandedText::diagnostic(Severity severity, Span span, std::string message) const {
    std::vector<Note> notes;
    if (isInShippedModule(span)) {
        notes.push_back({locate(span), "at this line of the module"});
        while (isInShippedModule(span)) {
            span = moduleAt(span)->use;
        }
        message += fmt::format(" (in {})", text(span));
    }
    Diagnostic diagnostic{severity, locate(span), std::move(message), std::move(notes)};
    for (const ModuleText* module = nullptr; (module = moduleAt(span)) != nullptr; span = module->use) {
        diagnostic.notes.push_back({locate(module->use), "in the module used here"});
    }
    std::ranges::move(notesOn(segmentAt(span.begin).use), std::back_inserter(diagnostic.notes));
    return diagnostic;
}

std::vector<Note> ExpandedText::notesOn(int use) const {
    std::vector<Note> notes;
    for (; use != noMacro; use = uses_[use].outer) {
        notes.push_back({uses_[use].file->locate(uses_[use].text), "in the macro used here"});
    }
    return notes;
}

void Reporter::report(Severity severity, Span span, std::string message, Fix fix) const {
    const bool alreadyReported =
        text_.text(span).find(ExpandedText::brokenMacro) != std::string_view::npos && diagnostics_.hasErrors();
    if (!alreadyReported && diagnostics_.accepts(severity)) {
        Diagnostic diagnostic = text_.diagnostic(severity, span, std::move(message));
        // A diagnostic in a shipped module is moved to the `use` entry, so a fix that replaces a word would not find
        // it.
        diagnostic.fix = fix.section.empty() && text_.isInShippedModule(span) ? Fix() : std::move(fix);
        diagnostics_.add(std::move(diagnostic));
    }
}

}  // namespace tessera::language
