#pragma once

class QCommandLineParser;

// Exports from the command line of `tessera-studio`, with no user at the window.
namespace tessera::studio {

/// Runs the model in a window that is never on screen, exports, and returns the exit status.
int exportFromScript(const QCommandLineParser& parser);

}  // namespace tessera::studio
