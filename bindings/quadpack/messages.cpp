#include "quadpack/messages.hpp"

#include <array>
#include <cstdio>
#include <cstdlib>

#include "linkage.hpp"

namespace quadrec::quadpack {
namespace {

// Error numbers that are equal modulo this share a count.
constexpr std::size_t counters = 64;
std::array<std::atomic<std::int64_t>, counters> printed{};

void print(std::string_view routine, std::string_view text, std::int64_t number) {
  constexpr int standard_output = 6;
  std::FILE* stream = messages.unit == standard_output ? stdout : stderr;
  (void)std::fprintf(stream, " %.*s: %.*s (error %lld)\n", static_cast<int>(routine.size()), routine.data(),
                     static_cast<int>(text.size()), text.data(), static_cast<long long>(number));
  (void)std::fflush(stream);
}

}  // namespace

Messages messages;

void report(std::string_view routine, std::string_view text, std::int64_t number) {
  messages.last = number;
  if (messages.control == 0 || printed[static_cast<std::size_t>(number) % counters]++ >= messages.most)
    return;
  print(routine, text, number);
}

void report(std::string_view routine, std::string_view text, std::int64_t number, std::int64_t level) {
  constexpr int fatal = 2;
  if (level != fatal) return report(routine, text, number);
  print(routine, text, number);
  std::exit(EXIT_FAILURE);
}

void report_code(std::string_view routine, std::int64_t code, const char* remark) {
  constexpr std::array<std::string_view, 8> meanings{"",
                                                     "more subdivisions are needed",
                                                     "round-off prevents the tolerance",
                                                     "the integrand behaves badly at some point",
                                                     "",
                                                     "the integral is probably divergent",
                                                     "the input is invalid",
                                                     "some cycle failed"};
  if (code != 0) report(routine, remark != nullptr ? remark : meanings[static_cast<std::size_t>(code)], code);
}

}  // namespace quadrec::quadpack
