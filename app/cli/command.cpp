#include "app/cli/command.h"

#include <algorithm>
#include <set>

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include "app/cli/reference.h"
#include "engine/base/system/output_file.h"
#include "engine/base/system/stop_check.h"
#include "engine/base/text.h"
#include "engine/language/diagnostic.h"

namespace tessera::cli {
namespace {

void addOption(CLI::App& app, const std::string& group, const Option& option) {
    const auto take = [&option](const std::string& value) {
        try {
            option.take(value);
        } catch (const SettingError& error) {
            throw SettingError(option.names.substr(0, option.names.find(',')) + ": " + error.what());
        }
    };
    CLI::Option* added = nullptr;
    if (option.value.empty()) {
        added = app.add_flag_callback(option.names, [take] { take(""); }, option.help);
    } else {
        const auto takeAll = [take](const CLI::results_t& values) {
            std::ranges::for_each(values, take);
            return true;
        };
        added = app.add_option(option.names, takeAll, option.help)->type_name(option.value);
        added->multi_option_policy(option.repeatable ? CLI::MultiOptionPolicy::TakeAll
                                                     : CLI::MultiOptionPolicy::TakeLast);
        if (!option.names.starts_with('-')) {
            added->type_name("")->expected(1, option.repeatable ? CLI::detail::expected_max_vector_size : 1);
            added->allow_extra_args(option.repeatable);
        } else if (option.value.starts_with('[')) {
            added->expected(0, 1);
        }
    }
    added->group(option.help.empty() ? "" : group);
}

/// Each build of CD++ had flags of its own and ignored unknown ones, so old batch files still contain such flags.
void dropUnknownLetters(const Command& command, std::vector<std::string>& arguments) {
    std::set<std::string> known{"-h"};
    for (const OptionGroup& group : command.groups) {
        for (const Option& option : group.options) {
            known.insert(option.names.substr(0, option.names.find(',')));
        }
    }
    std::erase_if(arguments, [&](const std::string& word) {
        const bool unknown =
            word.size() > 1 && word[0] == '-' && isLetter(word[1]) && !known.contains(word.substr(0, 2));
        if (unknown) {
            fmt::print(stderr, "tessera: warning: {} is ignored; Tessera does not know this flag\n", word);
        }
        return unknown;
    });
}

Status fail(Status status, const std::string& message, const std::string& command) {
    fmt::print(stderr, "tessera: error: {}\n", message);
    if (status == Status::BadCommandLine) {
        fmt::print(stderr, "See 'tessera {}--help'.\n", command.empty() ? "" : command + " ");
    }
    return status;
}

}  // namespace

bool isGeneralFlag(std::string_view word) {
    return word == "-h" || word == "--help" || word == "--version";
}

Status dispatch(const std::vector<Command>& commands, std::vector<std::string> arguments) {
    CLI::App app("Tessera runs Cell-DEVS models written for CD++.", "tessera");
    app.set_version_flag("--version", "tessera " TESSERA_VERSION, "Print the version and exit");
    app.footer(
        "Without a command, CD++'s flags mean 'run': tessera -mfire.ma -t00:10:00:000 -lfire.log\n"
        "Exit status: 0 done; 1 the model or its input is wrong; 2 the command line is wrong.");
    app.require_subcommand(1);
    std::vector<std::string> names;
    for (const Command& command : commands) {
        names.push_back(command.name);
    }
    const std::string first = arguments.empty() ? "" : arguments.front();
    if (arguments.size() == 1 && (first == "--manual" || first == "--completion")) {
        fmt::print("{}", first == "--manual" ? manualPage(commands) : completionScript(commands));
        return Status::Done;
    }
    const bool general = first.empty() || isGeneralFlag(first);
    if (!general && std::ranges::find(names, first) == names.end()) {
        if (!first.starts_with('-') && !toLower(first).ends_with(".ma")) {
            return fail(Status::BadCommandLine, "unknown command " + quote(first) + suggestion(first, names), "");
        }
        arguments.insert(arguments.begin(), "run");
    }
    const std::string name = general ? "" : arguments.front();
    const Command* chosen = nullptr;
    for (const Command& command : commands) {
        CLI::App& sub = *app.add_subcommand(command.name, command.summary)->group("Commands")->footer("");
        if (command.name != name) {
            continue;
        }
        chosen = &command;
        if (name != first) {
            dropUnknownLetters(command, arguments);
        }
        for (const OptionGroup& group : command.groups) {
            for (const Option& option : group.options) {
                addOption(sub, group.title, option);
            }
        }
    }
    try {
        std::ranges::reverse(arguments);
        app.parse(arguments);
        return chosen != nullptr ? chosen->run() : Status::BadCommandLine;
    } catch (const CLI::Success& request) {
        app.exit(request);
        return Status::Done;
    } catch (const CLI::ParseError& error) {
        return fail(Status::BadCommandLine,
                    first.empty() ? "name a command, such as 'tessera run MODEL'" : error.what(), name);
    } catch (const SettingError& error) {
        return fail(Status::BadCommandLine, error.what(), name);
    } catch (const language::DiagnosticError& error) {
        fmt::print(stderr, "{}", error.what());
        return Status::BadInput;
    } catch (const FileError& error) {
        return fail(Status::BadInput, error.what(), name);
    } catch (const Stopped&) {
        fmt::print(stderr, "tessera: interrupted\n");
        return Status::Interrupted;
    } catch (const std::bad_alloc&) {
        return fail(Status::BadInput, "out of memory", name);
    }
}

}  // namespace tessera::cli
