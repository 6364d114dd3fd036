// Draws the README's table of gains, so that the two cannot differ.
// usage: figure_gains README
#include <fstream>
#include <regex>
#include <string>
#include <vector>

#include "chart.hpp"

namespace {

struct Row {
  std::string name;
  double calls;
  double time;  ///< zero if the table has none
};

std::vector<Row> rows_of(const char* path) {
  const std::regex pattern(R"(\| ([^|]+) \| ([0-9.]+) \| ([0-9.]*) ?\|.*)");
  std::vector<Row> rows;
  std::ifstream file(path);
  std::smatch cells;
  for (std::string line; std::getline(file, line);) {
    std::erase(line, '`');
    if (std::regex_match(line, cells, pattern))
      rows.push_back({cells[1], std::stod(cells[2]), cells[3].length() > 0 ? std::stod(cells[3]) : 0});
  }
  return rows;
}

}  // namespace

int main(int argc, char** argv) {
  using figures::blue, figures::orange;
  const std::vector<Row> rows = argc > 1 ? rows_of(argv[1]) : std::vector<Row>();
  if (rows.empty()) return 2;
  const auto top = static_cast<double>(rows.size());
  figures::Figure figure(300);
  figure.chart("Calls and time over QUADPACK's", {"ratio", {0, 0.25, 0.5, 0.75, 1, 1.25, 1.5}},
               {"", {0.4, top + 0.6}});
  figure.note(1.28, 2, "calls", blue);
  figure.note(1.28, 1.3, "time", orange);
  double y = top;
  for (const Row& row : rows) {
    figure.note(-0.03, y, row.name, "black", "end");
    figure.line({{0, y + 0.17}, {row.calls, y + 0.17}}, blue, 9);
    if (row.time > 0) figure.line({{0, y - 0.17}, {row.time, y - 0.17}}, orange, 9);
    --y;
  }
  figure.line({{1, 0.4}, {1, top + 0.6}}, figures::grey, 1);
  return figure.save("gains.svg") ? 0 : 1;
}
