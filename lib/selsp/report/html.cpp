#include "selsp/report/html.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "selsp/core/text.hpp"

namespace selsp::html {
namespace {

constexpr std::string_view style_sheet = R"(
*{box-sizing:border-box}
body{margin:0 auto;padding:1rem;max-width:58rem;font:16px/1.5 system-ui,sans-serif;color:#1c2430;background:#fff;overflow-wrap:anywhere}
h1{font-size:1.6rem;margin:.5rem 0 0}h2{font-size:1.2rem;margin:0 0 .3rem}
section{margin:2rem 0}p{margin:.4rem 0 .8rem}
.note,figcaption,.axis{color:#525c69;font-size:.85rem}
.lead{font-size:1.15rem}.warning{color:#9c2f00;font-weight:600}
.card{background:#f2f7fb;border-left:4px solid #0072b2;padding:.1rem 1rem;margin-top:1rem}.card section{margin:1rem 0}
.scroll{overflow-x:auto;margin:.5rem 0}
table{border-collapse:collapse;font-size:.9rem;font-variant-numeric:tabular-nums;overflow-wrap:normal}
th,td{padding:.25rem .6rem;border-bottom:1px solid #d5dbe1;text-align:right}td{white-space:nowrap}
th{vertical-align:bottom}.text{text-align:left}
.bars{display:grid;grid-template-columns:fit-content(36%) 1fr auto;gap:.3rem .6rem;align-items:center;font-size:.85rem}
.bars .marked{font-weight:700}.bars .figure{text-align:right;white-space:nowrap;font-variant-numeric:tabular-nums}
.track{position:relative;display:flex;height:.9rem;overflow:hidden}.track i{flex:none}
.track b{position:absolute;top:25%;height:50%;border:solid #1c2430;border-width:0 1px;background:linear-gradient(#1c2430,#1c2430) center/100% 1px no-repeat}
.legend{display:flex;flex-wrap:wrap;gap:0 1rem;font-size:.85rem;margin:.4rem 0}
.legend i{display:inline-block;width:.8em;height:.8em;margin-right:.35em;outline:1px solid #c4cbd3}
figure{margin:.6rem 0;min-width:0;break-inside:avoid}figcaption{font-weight:600}
.grid{display:grid;grid-template-columns:repeat(auto-fill,minmax(15rem,1fr));gap:0 1.2rem}
.pairs{grid-template-columns:repeat(auto-fill,minmax(min(20rem,100%),1fr))}
.plot{display:grid;grid-template-columns:3.6rem minmax(0,1fr);gap:0 .3rem}
.plot svg{width:100%;height:8rem;display:block;border:solid #9aa3ad;border-width:0 0 1px 1px}
.plot.low svg{height:4.5rem}.plot.strip svg{height:2rem}.plot.square svg{height:12rem}
.axis{position:relative;line-height:1.2}.axis span{position:absolute;white-space:nowrap}
.up span{right:0;transform:translateY(50%)}.across{grid-column:2;height:1.3rem}.across span{top:.15rem;transform:translateX(-50%)}
.plot{margin:.6rem 1.2rem 0 0}.name{grid-column:2;text-align:center;color:#525c69;font-size:.85rem}
.lanes{display:grid;grid-template-columns:fit-content(28%) minmax(0,1fr);gap:0 .5rem;align-items:center;font-size:.85rem;margin-top:.4rem}
.lanes svg{width:100%;height:1.7rem;display:block;border-bottom:1px solid #d5dbe1}
.lanes .across{height:2.3rem;overflow:hidden}.lanes .across span{transform:none;white-space:normal;width:3.2rem;font-size:.75rem;overflow-wrap:normal}
@media(max-width:36rem){.lanes .across span:nth-child(even){display:none}}
line{stroke:#d5dbe1;vector-effect:non-scaling-stroke}
details{margin:1rem 0}summary{cursor:pointer;font-weight:600}ul{padding-left:1.2rem}ul.warning{font-weight:400}
polyline{fill:none;stroke-width:1.6;vector-effect:non-scaling-stroke}rect{shape-rendering:crispEdges}
@media print{*{print-color-adjust:exact;-webkit-print-color-adjust:exact}}
)";

double share_of(double value, Axis axis) {
  return axis.high > axis.low ? std::clamp((value - axis.low) / (axis.high - axis.low), -1.0, 2.0)
                              : 0.5;
}

double round_step(Axis axis, int most) {
  const double least = (axis.high - axis.low) / (most - 1);
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least * (1 - 1e-9)) return factor * power;
  }
  return 10 * power;
}

std::string tick_text(double value, double step) {
  if (value != 0 && step >= 1e5) return fmt::format("{:.10g}M", value / 1e6);
  if (value != 0 && step >= 5e3) return fmt::format("{:.10g}k", value / 1e3);
  return fmt::format("{:.10g}", value + 0.0);
}

std::string ticks_html(const std::vector<Tick>& ticks, bool up) {
  std::string text;
  for (const auto& [share, label] : ticks)
    text += fmt::format(R"(<span style="{}:{:.1f}%">{}</span>)", up ? "bottom" : "left",
                        100 * share, escaped(label));
  return fmt::format(R"(<div class="axis {}">{}</div>)", up ? "up" : "across", text);
}

std::string drawing(const std::string& svg_html) {
  return R"(<svg viewBox="0 0 1000 1000" preserveAspectRatio="none" aria-hidden="true">)" +
         svg_html + "</svg>";
}

}  // namespace

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char letter : text) {
    const bool special = std::string_view("<>&\"'").find(letter) != std::string_view::npos;
    safe += special ? fmt::format("&#{};", static_cast<int>(letter)) : std::string(1, letter);
  }
  return safe;
}

std::string page(std::string_view title, const std::string& body_html) {
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n"
      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
      "'unsafe-inline'\">\n"
      "<title>{0}</title>\n<style>{1}</style></head>\n<body>\n<h1>{0}</h1>\n{2}</body></html>\n",
      escaped(title), style_sheet, body_html);
}

std::string element(std::string_view name, std::string_view text, std::string_view style) {
  return fmt::format("<{0}{1}>{2}</{0}>", name,
                     style.empty() ? "" : fmt::format(" class=\"{}\"", style), escaped(text));
}

std::string section(std::string_view heading, std::string_view introduction,
                    const std::string& body_html) {
  return fmt::format("<section>{}\n{}\n{}</section>\n", element("h2", heading),
                     introduction.empty() ? "" : element("p", introduction, "note"), body_html);
}

std::string figure(std::string_view caption, const std::string& body_html) {
  return fmt::format("<figure>{}{}</figure>\n", element("figcaption", caption), body_html);
}

std::string folded(std::string_view summary, const std::string& body_html) {
  return fmt::format("<details>{}\n{}</details>\n", element("summary", summary), body_html);
}

std::string list(const std::vector<std::string>& items, std::string_view style) {
  std::string text;
  for (const std::string& item : items) text += element("li", item);
  return text.empty() ? "" : fmt::format("<ul class=\"{}\">{}</ul>\n", style, text);
}

std::string table(const std::vector<std::vector<std::string>>& rows, std::size_t text_columns) {
  std::string text = R"(<div class="scroll" tabindex="0"><table>)";
  for (const auto& row : rows) {
    text += "\n<tr>";
    for (std::size_t i = 0; i < row.size(); ++i)
      text += element(&row == rows.data() ? "th" : "td", row[i], i < text_columns ? "text" : "");
    text += "</tr>";
  }
  return text + "</table></div>\n";
}

const char* colour(std::size_t index) {
  // Okabe and Ito's palette.
  constexpr std::array colours{"#0072b2", "#e69f00", "#009e73", "#cc79a7",
                               "#56b4e9", "#d55e00", "#f0e442", "#000000"};
  return colours[index % colours.size()];
}

std::string legend(const std::vector<Key>& keys) {
  std::string text = R"(<div class="legend">)";
  for (const Key& key : keys)
    text += fmt::format(R"(<span><i style="background:{}"></i>{}</span>)", key.colour,
                        escaped(key.label));
  return text + "</div>\n";
}

std::string bars(const std::vector<Bar>& all, double longest) {
  const auto percent = [&](double value) {
    return longest > 0 ? std::clamp(100 * value / longest, 0.0, 100.0) : 0;
  };
  std::string text = R"(<div class="bars">)";
  for (const Bar& bar : all) {
    text +=
        "\n" + element("span", bar.label, bar.marked ? "marked" : "") + R"(<span class="track">)";
    for (std::size_t i = 0; i < bar.parts.size(); ++i)
      text += fmt::format(R"(<i style="width:{:.2f}%;background:{}"></i>)", percent(bar.parts[i]),
                          colour(i));
    const double end = std::accumulate(bar.parts.begin(), bar.parts.end(), 0.0);
    if (bar.half_width > 0 && end <= longest) {
      const double left = percent(end - bar.half_width);
      text += fmt::format(R"(<b style="left:{:.2f}%;width:{:.2f}%"></b>)", left,
                          percent(end + bar.half_width) - left);
    }
    text += "</span>" + element("span", (end > longest ? "▸ " : "") + bar.figure,
                                bar.marked ? "figure marked" : "figure");
  }
  return text + "</div>\n";
}

Axis rounded_out(Axis axis) {
  if (!std::isnormal(axis.high - axis.low)) return axis;
  const double step = round_step(axis, 5);
  return {step * std::floor(axis.low / step + 1e-9), step * std::ceil(axis.high / step - 1e-9)};
}

std::vector<Tick> round_ticks(Axis axis, int most) {
  std::vector<Tick> ticks;
  if (!(axis.high - axis.low > 1e-9 * std::abs(axis.high)) || !std::isfinite(axis.high - axis.low))
    return ticks;
  const double step = round_step(axis, most);
  for (int i = 0; i < most; ++i) {
    const double value = step * (std::ceil(axis.low / step - 1e-9) + i);
    if (value <= axis.high + 1e-9 * step)
      ticks.push_back({share_of(value, axis), tick_text(value, step)});
  }
  return ticks;
}

std::string lanes(const std::vector<Lane>& all, const std::vector<Tick>& ticks) {
  std::string text = R"(<div class="lanes">)";
  for (const Lane& lane : all) text += "\n" + element("span", lane.label) + drawing(lane.svg_html);
  return text + ticks_html(ticks, false) + "</div>\n";
}

std::string grid_line(double place, bool upright) {
  return upright ? fmt::format(R"(<line x1="{0:.1f}" x2="{0:.1f}" y2="1000"/>)", place)
                 : fmt::format(R"(<line y1="{0:.1f}" y2="{0:.1f}" x2="1000"/>)", place);
}

std::string plot(const std::string& svg_html, Axis across, std::string_view across_label, Axis up,
                 std::string_view style) {
  const std::vector<Tick> up_ticks = round_ticks(up, style == "low" ? 4 : 6);
  std::string grid;
  for (const Tick& tick : up_ticks) grid += grid_line(1000 - 1000 * tick.share, false);
  std::string text = fmt::format(R"(<div class="plot {}">{}{})", style, ticks_html(up_ticks, true),
                                 drawing(grid + svg_html));
  if (!across_label.empty())
    text += ticks_html(round_ticks(across, 6), false) + element("span", across_label, "name");
  return text + "</div>\n";
}

std::string polyline(const std::vector<CurvePoint>& points, Axis across, Axis up,
                     std::string_view stroke) {
  std::string places;
  for (const auto& [x, y] : points)
    places +=
        fmt::format("{:.0f},{:.0f} ", 1000 * share_of(x, across), 1000 - 1000 * share_of(y, up));
  return fmt::format(R"(<polyline stroke="{}" points="{}"/>)", stroke, places);
}

std::string rectangle(double x, double y, double width, double height, std::string_view fill) {
  return fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="{}"/>)", x,
                     y, width, height, fill);
}

}  // namespace selsp::html
