// Draws the README's table of gains, so that the two cannot differ.
// usage: figure_gains README
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "chart.hpp"

namespace {

struct Row {
  std::string name;
  double calls = 0;
  double time = 0;  ///< zero if the table has none
};

std::vector<Row> rows_of(const char* path) {
  std::vector<Row> rows;
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    std::erase(line, '`');
    std::istringstream cells(line);
    Row row;
    char bar = 0;
    if (!(cells >> bar >> std::ws) || bar != '|' || !std::getline(cells, row.name, '|') ||
        !(cells >> row.calls))
      continue;
    row.name.pop_back();
    cells >> bar >> row.time;
    rows.push_back(row);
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
