// Release 0.1 told which cell a linked port belongs to.

[[nodiscard]] rules::Slot cellOf(model::PortId port) const {
    return cells_[port];
}
