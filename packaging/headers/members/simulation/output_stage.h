// These members of release 0.1 let a program try an evaluation and undo it.

/// Like schedule(), but only says for each cell whether a value would be sent.
void rehearse(const rules::Firing& firing, bool* sends) {
    const std::size_t lanes = firing.cells.size();
    std::array<bool, rules::batchSize> worthSending{};
    std::array<double, rules::batchSize> anchored{};
    std::fill_n(sends, lanes, false);
    for (std::size_t output = 0; output < firing.rule.outputs.size(); ++output) {
        if (const auto port = firing.rule.outputs[output].target) {
            findChanges({*port, firing.cells, {valuesOf(firing, output, anchored.data()), lanes}}, worthSending.data());
            std::transform(sends, sends + lanes, worthSending.begin(), sends, std::logical_or<>());
        }
    }
}

/// All that an evaluation can change in these cells without sending anything, cell by cell.
void savePrivateState(rules::Cells cells, std::vector<double>& state) {
    state.clear();
    forEachPrivateValue(cells, [&](auto value) { state.push_back(value); });
}

void restorePrivateState(rules::Cells cells, const std::vector<double>& state) {
    forEachPrivateValue(
        cells, [next = state.begin()]<typename Value>(Value& value) mutable { value = static_cast<Value>(*next++); });
}

/// The threshold of each slot, or null without a quantum. They are valid until the next dense round.
double* thresholds(std::size_t port) {
    for (rules::Slot slot = 0; !thresholds_.empty() && slot < env_.layout.slotCount(); ++slot) {
        thresholds_[port].keep(slot);
    }
    return levels(port);
}

private:
template <typename Visit>
void forEachPrivateValue(rules::Cells cells, Visit visit) {
    for (const rules::Slot cell : cells) {
        for (auto* planes : {&env_.planes.own, &env_.planes.variables}) {
            for (rules::Plane& plane : *planes) {
                visit(plane[cell]);
            }
        }
        for (Thresholds& port : thresholds_) {
            visit(port.keep(cell));
        }
        for (LargeArray<QuantizerState>& port : states_) {
            visit(port[cell].direction);
            visit(port[cell].scale);
        }
    }
}
