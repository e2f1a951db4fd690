#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "selsp/core/progress.hpp"

// Parts of a page that needs no script and no other file. Every argument is plain text, and is
// escaped here, unless its name says HTML. Labels are HTML and not SVG, to stay legible on a phone.

namespace selsp::html {

std::string escaped(std::string_view text);

std::string page(std::string_view title, const std::string& body_html);
/// <name class="style">text</name>
std::string element(std::string_view name, std::string_view text, std::string_view style = "");
std::string section(std::string_view heading, std::string_view introduction,
                    const std::string& body_html);
std::string figure(std::string_view caption, const std::string& body_html);

/// Closed until it is clicked.
std::string folded(std::string_view summary, const std::string& body_html);
/// Nothing if there are no items.
std::string list(const std::vector<std::string>& items, std::string_view style);
/// The first row is the header. The first `text_columns` are set flush left.
std::string table(const std::vector<std::vector<std::string>>& rows, std::size_t text_columns = 1);

/// One of eight colours that those with weak colour vision can tell apart too.
const char* colour(std::size_t index);
inline constexpr const char* ink = "#1c2430";
inline constexpr const char* grey = "#9aa3ad";
inline constexpr const char* pale = "#e9edf1";

struct Key {
  std::string label;
  std::string colour;
};
std::string legend(const std::vector<Key>& keys);

struct Bar {
  std::string label;
  std::vector<double> parts;  ///< Stacked, each in its own colour.
  double half_width = 0;
  std::string figure;
  bool marked = false;
};
/// Bars longer than `longest` are cut off.
std::string bars(const std::vector<Bar>& all, double longest);

struct Axis {
  double low = 0;
  double high = 1;
};
/// Widened to the next round numbers.
Axis rounded_out(Axis axis);

struct Tick {
  double share = 0;  ///< Of the axis.
  std::string label;
};

/// At the multiples of 1, 2 or 5 times a power of ten, `most` at most.
std::vector<Tick> round_ticks(Axis axis, int most);

struct Lane {
  std::string label;
  std::string svg_html;  ///< Of 1000 by 1000.
};

/// Drawings below each other, over one axis.
std::string lanes(const std::vector<Lane>& all, const std::vector<Tick>& ticks);
std::string grid_line(double place, bool upright);

/// A drawing of 1000 by 1000, stretched to the height of `style`, with round ticks on its axes.
std::string plot(const std::string& svg_html, Axis across, std::string_view across_label, Axis up,
                 std::string_view style);
/// The line through the points, for `plot`. Points beyond the axes are cut off.
std::string polyline(const std::vector<CurvePoint>& points, Axis across, Axis up,
                     std::string_view stroke);
std::string rectangle(double x, double y, double width, double height, std::string_view fill);

}  // namespace selsp::html
