#pragma once

#include <span>
#include <string_view>

// The files of resources/player, which are part of the program.
namespace tessera::analysis {

/// The page, its style or one of its scripts.
struct PlayerFile {
    std::string_view name;
    std::string_view text;
};

std::span<const PlayerFile> playerFiles();

}  // namespace tessera::analysis
