// Releases 0.1 and 0.2 gave this part of the closing report alone.

/// A warning for each space that has fallen silent before `stop` because of the quantum.
[[nodiscard]] std::vector<language::Diagnostic> silences(Time stop) const {
    return simulation().silences(stop);
}
