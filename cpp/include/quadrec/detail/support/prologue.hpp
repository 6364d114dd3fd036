// Opens every public header, and epilogue.hpp closes it. No include guard, since the pairs nest.

#if (defined(_MSVC_LANG) ? _MSVC_LANG : __cplusplus) < 202002L
// A missing file ends the compilation here. After #error, hundreds of other errors would follow.
#include "quadrec needs C++20: compile with -std=c++20, or /std:c++20"
#endif

// <windows.h> and <complex.h> define these ordinary words as macros. They are set aside, not lost.
#pragma push_macro("I")
#undef I
#pragma push_macro("complex")
#undef complex
#pragma push_macro("far")
#undef far
#pragma push_macro("interface")
#undef interface
#pragma push_macro("max")
#undef max
#pragma push_macro("min")
#undef min
#pragma push_macro("near")
#undef near
#pragma push_macro("small")
#undef small
