/// @file
/// The version is stated here. CMake, pkg-config and Python read it, and a test holds the rest equal to it.
#pragma once

/// Adaptive numerical integration. Start from `integrate`. Nothing in `detail` is public.
///
/// "Thread-safe" means that calls may run at once. A callback that they share must then be safe too.
namespace quadrec {

/// The version of these headers, as "major.minor.patch".
inline constexpr const char* version = "0.4.0";

}  // namespace quadrec

#define QUADREC_VERSION_MAJOR 0  ///< The first number of the version, for `#if`. Undefined before 0.4.0.
#define QUADREC_VERSION_MINOR 4  ///< The second, which grows when functions are added.
#define QUADREC_VERSION_PATCH 0  ///< The third.
