// The releases wrote instructions as text. Their values have no types, and take those that the text gives them.

template <typename... Arguments>
void line(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    append(fmt::format(format, std::forward<Arguments>(arguments)...));
}

template <typename... Arguments>
Value define(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    return emit({}, fmt::format(format, std::forward<Arguments>(arguments)...));
}

/// An instruction that runs once, before the loop.
Value hoist(const std::string& instruction) {
    return once([&] { return emit({}, instruction); });
}

/// The result of an `icmp` or `fcmp`, as a mask.
template <typename... Arguments>
Value compare(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    return widened(emit(typeOf("i1"), fmt::format(format, std::forward<Arguments>(arguments)...)));
}

/// Calls one of LLVM's own functions. Each argument is a type and a value.
Value intrinsic(const std::string& type, const std::string& name,
                std::initializer_list<std::pair<std::string, std::string>> arguments) {
    std::string types;
    std::vector<Value> typed;
    for (const auto& [itsType, value] : arguments) {
        types += (types.empty() ? "" : ", ") + itsType;
        typed.emplace_back(itsType, value);
    }
    global(name, [&] { return fmt::format("declare {} @llvm.{}({})", type, name, types); });
    return std::string(call(type, "@llvm." + name, typed));
}

Value broadcast(const std::string& type, const std::string& scalar) {
    return broadcast({type, scalar});
}

Value select(const Value& condition, const std::string& type, const std::string& a, const std::string& b) {
    return emit({}, fmt::format("select {0} {1}, {2} {3}, {2} {4}", typeOf("i1"), narrowed(condition), type, a, b));
}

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
