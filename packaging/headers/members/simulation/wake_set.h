// Release 0.1 took a set of emitters without its span.

void emitted(const Bits& cells) {
    emitted(cells, cells.whole());
}
