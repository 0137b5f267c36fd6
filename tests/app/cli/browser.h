#pragma once

#include <nlohmann/json_fwd.hpp>

#include "engine/base/system/child_process.h"
#include "tests/support/scratch.h"

namespace tessera::test {

/// A tab of a real browser, which browser_driver.py drives. Every method throws if the browser or the page fails.
class Browser {
public:
    /// A point in the page's pixels.
    using Point = std::array<int, 2>;

    /// `name` is `chromium` or `firefox`.
    explicit Browser(const std::string& name);

    [[nodiscard]] const std::string& name() const { return name_; }

    /// These open a page, and wait until it shows its run. Chromium treats a window under 500 pixels as a phone.
    Browser& open(const std::filesystem::path& page, Point size = {1200, 800}, const std::string& fragment = "");
    void reload();

    /// Runs the body of an asynchronous function, and gives its result as text. browser.cpp lists its helpers.
    std::string run(const std::string& script);
    /// The middle of the element that a CSS selector finds.
    Point middleOf(const std::string& selector);

    /// Presses the mouse's button at the first point, and lets go at the last.
    void mouse(const std::vector<Point>& points);
    /// Moves each finger from the first of its points to the second.
    void touch(const std::vector<std::array<Point, 2>>& fingers);
    /// Turns the mouse wheel `count` times. `held` is the key held down: `Shift`, `Control` or empty.
    void wheel(Point at, Point step, int count, const std::string& held = "");
    void press(const std::vector<std::string>& keys, const std::string& held = "");
    /// Replaces the text of a field by typing, and presses Enter.
    void type(const std::string& selector, const std::string& text);

private:
    nlohmann::json call(const nlohmann::json& request);

    std::string name_;
    ChildProcess driver_;
};

/// Has the test case run once in Chromium and once in Firefox. All test cases share the two browsers.
Browser& eachBrowser();

/// Runs a model as `a.ma` up to a time, and exports its recording `a.tsr` as `a.html`.
std::filesystem::path pageOf(Scratch& scratch, const std::string& model, const std::string& until);

}  // namespace tessera::test
