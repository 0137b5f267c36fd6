#include "tests/app/cli/browser.h"

#include <unistd.h>

#include <nlohmann/json.hpp>

#include "tests/support/catch.h"

namespace tessera::test {

namespace {

/// The JavaScript helpers that scripts may call. Points are in the page's pixels from the map's upper left corner.
constexpr const char* helpers = R"(
    window.errors = [];
    addEventListener('error', ({message}) => errors.push(message));
    window.$ = (id) => document.getElementById(id);
    window.part = (kind, name) => document.querySelector(`[data-kind=${kind}] .${name}`);
    window.captions = () => [...document.querySelectorAll('#layers .caption')].map((each) => each.textContent).join(';');
    window.set = (control, value) => {
      control[control.type === 'checkbox' ? 'checked' : 'value'] = value;
      ['input', 'change'].forEach((type) => control.dispatchEvent(new Event(type)));
    };
    window.goTo = (milliseconds) => (set($('timeline'), milliseconds), $('time').value);
    window.box = () => $('cells').getBoundingClientRect();
    window.pointOf = (x, y, width, height) => {
      const scale = Math.min(box().width / width, box().height / height);
      return [box().width / 2 + (x - width / 2) * scale, box().height / 2 + (y - height / 2) * scale];
    };
    window.clickAt = (x, y) => {
      $('cells').dispatchEvent(new MouseEvent('click', {clientX: box().left + x, clientY: box().top + y}));
      return $('value').textContent;
    };
    window.inkAt = (canvas, x, y) => canvas.getContext('2d').getImageData(x * pixelRatio(), y * pixelRatio(), 1, 1).data.join(' ');
    window.until = async (isDone) => {
      for (const start = performance.now(); !isDone(); await new Promise((go) => setTimeout(go, 10))) {
        if (performance.now() - start > 30000) {
          throw new Error(`${isDone} never came true. ${$('notice').textContent}`);
        }
      }
    };
    await until(() => $('value').textContent);)";

std::string restOf(int stream) {
    std::string text;
    for (char letter = 0; read(stream, &letter, 1) == 1;) {
        text += letter;
    }
    return text;
}

}  // namespace

Browser::Browser(const std::string& name)
    : name_(name), driver_({"python3", projectFile("tests/app/cli/browser_driver.py"), name}) {}

nlohmann::json Browser::call(const nlohmann::json& request) {
    const std::string line = request.dump() + '\n';
    const bool isSent = write(driver_.stream(STDIN_FILENO), line.data(), line.size()) == std::ssize(line);
    std::string text;
    for (char letter = 0; letter != '\n'; text += letter) {
        if (!isSent || read(driver_.stream(STDOUT_FILENO), &letter, 1) != 1) {
            throw std::runtime_error(name_ + " has ended: " + restOf(driver_.stream(STDERR_FILENO)));
        }
    }
    const auto reply = nlohmann::json::parse(text);
    if (reply.contains("error")) {
        throw std::runtime_error(name_ + ": " + reply["error"].get<std::string>());
    }
    return reply["value"];
}

Browser& Browser::open(const std::filesystem::path& page, Point size, const std::string& fragment) {
    call({"open", "file://" + page.string() + fragment, size[0], size[1]});
    run(helpers);
    return *this;
}

void Browser::reload() {
    call({"reload"});
    run(helpers);
}

std::string Browser::run(const std::string& script) {
    UNSCOPED_INFO("in " << name_);
    // Input reaches the page by its next animation frame, so the script waits for that frame.
    return call(
        {"evaluate", "new Promise(requestAnimationFrame).then(async () => {" + script +
                         "\n}).then((result) => { if (errors.length) throw errors[0]; return String(result); })"});
}

Browser::Point Browser::middleOf(const std::string& selector) {
    return nlohmann::json::parse(run("const {x, y, width, height} = document.querySelector('" + selector +
                                     "').getBoundingClientRect();"
                                     "return JSON.stringify([x + width / 2, y + height / 2].map(Math.round));"));
}

void Browser::mouse(const std::vector<Point>& points) {
    call({"mouse", points});
}

void Browser::touch(const std::vector<std::array<Point, 2>>& fingers) {
    const int moves = fingers[0][0] == fingers[0][1] ? 0 : 5;
    std::vector<std::vector<Point>> steps(moves + 1);
    for (int step = 0; step <= moves; ++step) {
        for (const auto& [from, to] : fingers) {
            steps[step].push_back({from[0] + (to[0] - from[0]) * step / std::max(moves, 1),
                                   from[1] + (to[1] - from[1]) * step / std::max(moves, 1)});
        }
    }
    call({"touch", steps});
}

void Browser::wheel(Point at, Point step, int count, const std::string& held) {
    call({"wheel", at, step[0], step[1], count, held});
}

void Browser::press(const std::vector<std::string>& keys, const std::string& held) {
    call({"press", keys, held});
}

void Browser::type(const std::string& selector, const std::string& text) {
    run("const field = document.querySelector('" + selector + "'); field.focus(); field.select();");
    std::vector<std::string> keys;
    std::ranges::transform(text, std::back_inserter(keys), [](char letter) { return std::string(1, letter); });
    keys.emplace_back("Enter");
    press(keys);
}

Browser& eachBrowser() {
    static std::map<std::string, Browser> browsers;
    const std::string name = GENERATE("chromium", "firefox");
    return browsers.try_emplace(name, name).first->second;
}

std::filesystem::path pageOf(Scratch& scratch, const std::string& model, const std::string& until) {
    scratch.write("a.ma", model);
    scratch.output("tessera run a.ma -t" + until + " --record a.tsr && tessera export a.tsr -o a.html");
    return scratch / "a.html";
}

}  // namespace tessera::test
