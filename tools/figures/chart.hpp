// Just enough SVG for the charts in the docs.
#pragma once

#include <cmath>
#include <fstream>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

namespace figures {

using Points = std::vector<std::pair<double, double>>;

inline constexpr const char* blue = "#1f66b3";
inline constexpr const char* orange = "#d9640f";
inline constexpr const char* grey = "#777";

struct Axis {
  std::string label;
  std::vector<double> ticks;  ///< the first and the last are the ends
  bool logarithmic = false;

  [[nodiscard]] double fraction(double v) const {
    return logarithmic ? std::log(v / ticks.front()) / std::log(ticks.back() / ticks.front())
                       : (v - ticks.front()) / (ticks.back() - ticks.front());
  }
};

/// Charts stacked in one picture. Marks go to the chart begun last.
class Figure {
 public:
  explicit Figure(double left_margin = 75) : left_(left_margin) {}

  void chart(const std::string& title, Axis x_axis, Axis y_axis, double height = 210) {
    x_ = std::move(x_axis);
    y_ = std::move(y_axis);
    top_ = bottom_ + (bottom_ > 0 ? 85 : 35);
    bottom_ = top_ + height;
    text(left_, top_ - 12, title, "font-weight='bold'");
    for (const double tick : x_.ticks) {
      line({{tick, y_.ticks.front()}, {tick, y_.ticks.back()}}, "#ddd", 1);
      text(x(tick), bottom_ + 17, number(tick), "text-anchor='middle'");
    }
    text((left_ + right) / 2, bottom_ + 36, x_.label, "text-anchor='middle'");
    if (y_.label.empty()) return;
    for (const double tick : y_.ticks) {
      line({{x_.ticks.front(), tick}, {x_.ticks.back(), tick}}, "#ddd", 1);
      text(left_ - 7, y(tick) + 4, number(tick), "text-anchor='end'");
    }
    text(-(top_ + bottom_) / 2, 18, y_.label, "text-anchor='middle' transform='rotate(-90)'");
  }

  void line(const Points& points, const char* colour, double width = 1.5) {
    body_ << "<polyline fill='none' stroke='" << colour << "' stroke-width='" << width << "' points='";
    for (const auto& [u, v] : points) body_ << x(u) << ',' << y(v) << ' ';
    body_ << "'/>\n";
  }

  void dots(const Points& points, const char* colour, double radius = 3) {
    for (const auto& [u, v] : points) {
      body_ << "<circle cx='" << x(u) << "' cy='" << y(v) << "' r='" << radius << "' fill='" << colour
            << "'/>\n";
    }
  }

  void note(double u, double v, const std::string& words, const std::string& colour,
            const std::string& anchor = "start") {
    text(x(u), y(v) + 4, words, "fill='" + colour + "' text-anchor='" + anchor + "'");
  }

  [[nodiscard]] bool save(const std::string& path) const {
    std::ofstream file(path);
    file << "<svg xmlns='http://www.w3.org/2000/svg' width='" << right + 25 << "' height='" << bottom_ + 48
         << "' font-family='sans-serif' font-size='13'>\n<rect width='100%' height='100%' fill='white'/>\n"
         << body_.str() << "</svg>\n";
    return file.good();
  }

 private:
  static constexpr double right = 715;

  static std::string number(double v) {
    std::ostringstream out;
    out << v;
    return out.str();
  }
  static double to_tenths(double v) { return std::round(10 * v) / 10; }

  [[nodiscard]] double x(double u) const { return to_tenths(left_ + (right - left_) * x_.fraction(u)); }
  [[nodiscard]] double y(double v) const { return to_tenths(bottom_ - (bottom_ - top_) * y_.fraction(v)); }

  void text(double px, double py, const std::string& words, const std::string& style) {
    body_ << "<text x='" << px << "' y='" << py << "' " << style << '>' << words << "</text>\n";
  }

  std::ostringstream body_;
  Axis x_, y_;
  double left_;
  double top_ = 0;
  double bottom_ = 0;
};

}  // namespace figures
