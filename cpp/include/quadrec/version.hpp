#pragma once

namespace quadrec {

/// The library's version, as "major.minor.patch". The build reads it from here.
inline constexpr const char* version = "0.1.0";

}  // namespace quadrec
