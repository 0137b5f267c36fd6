// Release 0.1 took the cells that woke as a list, whether or not an observer wanted them.

void woke(rules::Cells cells) {
    for (std::size_t i = 0; wakeUpsWanted() && i < cells.size(); ++i) {
        woke(cells[i] / Bits::wordSize, Bits::bitOf(cells[i]));
    }
}
