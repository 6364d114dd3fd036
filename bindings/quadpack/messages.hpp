// The warnings that the drivers print, and their controls.
#pragma once

#include <atomic>
#include <cstdint>
#include <string_view>

namespace quadrec::quadpack {

struct Messages {
  std::atomic<std::int64_t> control{2};  ///< XSETF's: 0 is silent
  std::atomic<std::int64_t> unit{0};     ///< 6 is standard output; any other is taken as standard error
  std::atomic<std::int64_t> most{10};    ///< times that one error number is printed
  std::atomic<std::int64_t> last{0};     ///< the last error number
};

extern Messages messages;

void report(std::string_view routine, std::string_view text, std::int64_t number);

/// For the errors of other routines. Level 2 is fatal: as in SLATEC, it is always printed, and ends the
/// program.
void report(std::string_view routine, std::string_view text, std::int64_t number, std::int64_t level);

/// For a driver's IER. Does nothing if that is 0. A `remark` takes the place of the code's usual words.
void report_code(std::string_view routine, std::int64_t code, const char* remark = nullptr);

}  // namespace quadrec::quadpack
