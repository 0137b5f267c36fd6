// In release 0.2, NameResolver gave instructions where it now gives terms. adapters/code_writer.h defines this.

operator struct Instruction() const;
