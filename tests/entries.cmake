# ctest reads this file each time that it starts. The entries come from what the programs say that they hold, so no list
# of them is kept by hand.

# Sets `names` to the first group of each match of `pattern` in what a program prints. A program that names nothing gets
# an entry that fails, so that its tests are not passed over in silence.
function(tessera_ask_for_names suite pattern)
    execute_process(COMMAND env QT_QPA_PLATFORM=offscreen LSAN_OPTIONS=detect_leaks=0 ${ARGN}
        OUTPUT_VARIABLE listing ERROR_VARIABLE listing_errors TIMEOUT 300)
    string(REGEX MATCHALL "${pattern}" found "${listing}")
    list(TRANSFORM found REPLACE "${pattern}" "\\1")
    if(NOT found)
        add_test(${suite}/unlisted sh -c [[printf '%s lists no tests.\n%s\n' "$0" "$1" && false]] "${ARGV2}" "${listing_errors}")
    endif()
    set(names ${found} PARENT_SCOPE)
endfunction()

# Adds an entry SUITE/FILE for each source file with test cases that match FILTER. Catch2 gives each test case one tag
# for its file, so each falls in exactly one entry. Those of the files in SLOW, which are patterns, start first.
function(tessera_add_catch_entries suite program)
    cmake_parse_arguments(PARSE_ARGV 2 arg "" "FILTER;TIMEOUT" "LAUNCHER;ENVIRONMENT;SLOW")
    tessera_ask_for_names(${suite} "\\[#([^]]+)\\]" ${program} --filenames-as-tags --list-tags ${arg_FILTER})
    file(GLOB_RECURSE slow ${arg_SLOW})
    foreach(name IN LISTS names)
        add_test(${suite}/${name} ${arg_LAUNCHER} ${program} --filenames-as-tags "[#${name}]${arg_FILTER}")
        set_tests_properties(${suite}/${name} PROPERTIES TIMEOUT ${arg_TIMEOUT} ENVIRONMENT "${arg_ENVIRONMENT}")
        if(slow MATCHES "/${name}\\.cpp")
            set_tests_properties(${suite}/${name} PROPERTIES COST 60)
        endif()
    endforeach()
endfunction()

# Adds an entry fuzz/TARGET for the quick pass of each target of a program. They need the entry that makes the seeds.
function(tessera_add_fuzz_entries program folder timeout)
    get_filename_component(suite ${program} NAME)
    tessera_ask_for_names(${suite} "([^\n]+)\n" ${program} --list)
    foreach(name IN LISTS names)
        add_test(fuzz/${name} ${program} ${name} ${folder}/seeds ${folder}/findings)
        set_tests_properties(fuzz/${name} PROPERTIES TIMEOUT ${timeout} FIXTURES_REQUIRED seeds COST 5)
        if(program MATCHES "window-fuzz$")
            # The window's libraries keep memory until exit.
            set_tests_properties(fuzz/${name} PROPERTIES ENVIRONMENT LSAN_OPTIONS=detect_leaks=0)
        endif()
    endforeach()
endfunction()
