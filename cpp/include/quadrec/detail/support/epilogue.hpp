// Gives back the macros and the floating-point model that prologue.hpp set aside.
#pragma pop_macro("I")
#pragma pop_macro("complex")
#pragma pop_macro("far")
#pragma pop_macro("interface")
#pragma pop_macro("max")
#pragma pop_macro("min")
#pragma pop_macro("near")
#pragma pop_macro("small")

#if defined(QUADREC_AMID_FAST_MATH) && defined(__GNUC__) && !defined(__clang__)
#pragma GCC pop_options
#elif defined(QUADREC_AMID_FAST_MATH)
#pragma float_control(pop)
#endif
