// Release 0.2 had this name for isChange().

[[nodiscard]] bool isNews(std::size_t port, rules::Slot cell, double value) const {
    return isChange(port, cell, value);
}
