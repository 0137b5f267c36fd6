// IrWriter had these members in release 0.1.

/// The first of the current cells. Set it before anything is evaluated.
void setSlot(const Value& first) {
    slot = first;
}

/// The counter goes up by `step`, which the loop has computed at its start.
std::string finish(const Value& step, const std::function<void()>& after = {}) {
    std::string text = finish(after);
    const std::string usual = "%following = load i64, ptr " + following_;
    return text.replace(text.find(usual), usual.size(), "%following = add i64 %i, " + step);
}
