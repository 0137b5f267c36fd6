// NameResolver had this member in release 0.2. adapters/code_writer.h defines it.

/// For any node but those of definitions. `before` is the code of its operands.
Instruction instruction(const language::SyntaxNode& node, const Expression& before);
