# shellcheck shell=bash
# Functions for a script that works the window under openbox. It runs under xvfb-run, with $studio as the program.

export HOME=$PWD XDG_CONFIG_HOME=$PWD/config XDG_DATA_HOME=$PWD/data

# Repeats a command until it succeeds, for a minute at most.
await() {
    for _ in $(seq 1200); do
        "$@" >/dev/null 2>&1 && return
        sleep 0.05
    done
    echo "timed out: $*"
    exit 1
}

# The lines of wmctrl for the windows of the process $pid: id, desktop, process, x, y, width, height, host and title.
windows() { wmctrl -lpG 2>/dev/null | awk -v pid="$pid" '$3 == pid'; }
has_window() { windows | grep -q 'Tessera$'; }
has_window_or_ended() { has_window || ! kill -0 "$pid"; }
is_starting() { compgen -G 'config/tessera/*.starting'; }
marks() { is_starting | wc -l; }
has_marks() { [[ $(marks) == "$1" ]]; }
has_started_or_ended() { has_marks "$1" || ! kill -0 "$pid"; }

launch() {
    "${studio:?}" "$@" 2>>messages &
    pid=$!
}

# Starts the program, and waits until it counts its start as finished. Only stopped processes then have a mark.
start() {
    local before
    before=$(pgrep -c -r T -P $$)
    launch "$@"
    await has_window_or_ended
    await has_started_or_ended "$before"
    window=$(windows | awk '/Tessera$/ { print $1 }')
}

# Prints "full screen", "maximized", "normal" or "too large", as the window compares with the screen.
shape() {
    windows | awk -v screen="$(wmctrl -d | awk 'NR == 1 { print $4 }')" '/Tessera$/ {
        split(screen, side, "x")
        if ($6 > side[1] + 0 || $7 > side[2] + 0) print "too large"
        else print $6 < side[1] + 0 ? "normal" : $7 < side[2] + 0 ? "maximized" : "full screen" }'
}
has_shape() { [[ $(shape) == "$1" ]]; }

make_window() {
    case $1 in
        maximized) wmctrl -ir "$window" -b add,maximized_vert,maximized_horz ;;
        'full screen') wmctrl -ir "$window" -b add,fullscreen ;;
    esac
    await has_shape "$1"
    sleep 0.5 # The program hears of the change after the window manager has made it.
}

# Closes the window, and prints its shape, the titles of the program's other windows, and the exit status.
quit() {
    local seen
    seen=$(shape; windows | grep -v 'Tessera$' | tr -s ' ' | cut -d ' ' -f 9-)
    wmctrl -ic "$window"
    wait "$pid"
    echo "${seen//$'\n'/, }: $?"
}

openbox >/dev/null 2>&1 &
trap 'jobs -p | xargs -r kill -KILL 2>/dev/null' EXIT
await wmctrl -m
